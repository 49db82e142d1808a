package dev.pedalhost.core.audio.jack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.HashMap;
import java.util.Map;

/** The control client's {@code monitor_N} inputs, whose peaks the kernel measures. */
final class JackPeakMeters implements PeakMeters {
    private final JackClient client;
    private final Handle kernelSide;
    private final Map<Integer, JackPort> meters = new HashMap<>();

    JackPeakMeters(ControlClient control) {
        client = control.client;
        kernelSide = control.kernelSide;
    }

    @Override
    public void open(int index) {
        assert ControlThread.isCurrent();
        JackPort port = client.register(
                PeakMeters.portOf(index).substring(JackNames.CONTROL_CLIENT.length() + 1), PortType.AUDIO, true);
        meters.put(index, port);
        KernelJack.ph_control_client_set_meter(kernelSide.borrow(), index, port.borrow());
    }

    @Override
    public void close(int index) {
        assert ControlThread.isCurrent();
        KernelJack.ph_control_client_set_meter(kernelSide.borrow(), index, null);
        requireNonNull(meters.remove(index)).close();
    }

    @Override
    public float[] takePeaks() {
        float[] peaks = new float[COUNT];
        KernelJack.ph_control_client_take_peaks(kernelSide.borrow(), peaks);
        return peaks;
    }
}

package dev.pedalhost.core.audio.jack;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.List;

/** The {@code mod-monitor} JACK client, through which mod-ui sends all of its audio to the sound card. */
final class MasterOutput implements AutoCloseable {
    private static final long FADE_TIMEOUT_MILLIS = 1000;

    private final JackClient client;
    private final Handle kernelSide;

    /** Opens the client with one channel per playback port, and at least two, and connects it to those ports. */
    MasterOutput(Kernel kernel, JackNames names, JackPatchbay patchbay) {
        List<String> playback =
                patchbay.cardPorts(true).stream().map(Patchbay.Port::name).toList();
        int channels = Math.max(2, playback.size());
        client = JackClient.open(names.prefixed(JackNames.MASTER), true);
        try {
            names.opened(JackNames.MASTER, client.name());
            long[] ports = new long[2 * channels];
            for (int i = 0; i < ports.length; i++) {
                boolean input = i % 2 == 0;
                JackPort port = client.register((input ? "in_" : "out_") + (i / 2 + 1), PortType.AUDIO, input);
                ports[i] = Pointer.nativeValue(port.borrow());
            }
            kernelSide =
                    client.own(new Handle(KernelJack.ph_master_new(kernel.borrow(), client.borrow(), ports, channels)));
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
        patchbay.awaitPort(JackNames.MASTER + ":out_" + channels, true);
        for (int i = 0; i < playback.size(); i++) {
            patchbay.connect(JackNames.MASTER + ":out_" + (i + 1), playback.get(i));
        }
    }

    @SuppressWarnings("EnumOrdinal")
    void set(Driver.Master mode) {
        KernelJack.ph_master_set_mode(kernelSide.borrow(), mode.ordinal());
        if (mode == Driver.Master.FADE_OUT) {
            Threads.await(FADE_TIMEOUT_MILLIS, () -> KernelJack.ph_master_is_silent(kernelSide.borrow()));
        }
    }

    @Override
    public void close() {
        client.close();
    }
}

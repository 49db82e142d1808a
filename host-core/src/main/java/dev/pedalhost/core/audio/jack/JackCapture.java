package dev.pedalhost.core.audio.jack;

import dev.pedalhost.core.audio.Capture;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PortType;

/** An input of the control client, whose samples the kernel keeps. */
final class JackCapture implements Capture {
    private final ControlClient control;
    private final JackPort port;
    private final Handle samples;
    private boolean closed;

    JackCapture(ControlClient control, int frames) {
        this.control = control;
        port = control.client.register(PORT.substring(JackNames.CONTROL_CLIENT.length() + 1), PortType.AUDIO, true);
        samples = new Handle(KernelJack.ph_capture_new(frames));
        KernelJack.ph_control_client_set_capture(control.kernelSide.borrow(), port.borrow(), samples.borrow());
    }

    @Override
    public synchronized void read(float[] into) {
        if (!closed) {
            KernelJack.ph_capture_read(samples.borrow(), into, into.length);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        KernelJack.ph_control_client_set_capture(control.kernelSide.borrow(), null, null);
        samples.close();
        port.close();
    }
}

package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import dev.pedalhost.core.audio.TransportDriver;

/** JACK's transport, with the control client as its timebase master. Any thread. */
final class JackTransport implements TransportDriver {
    /** A request to the transport takes up to this many cycles to show in its position. */
    private static final int LAG_CYCLES = 3;

    private final ControlClient control;
    private final JackClient client;
    private volatile boolean lastRolling;
    private volatile long rewoundAt = -LAG_CYCLES;

    JackTransport(ControlClient control) {
        this.control = control;
        client = control.client;
    }

    @Override
    public boolean isRolling() {
        if (!client.isLost()) {
            lastRolling = JackApi.jack_transport_query(client.borrow(), null) != 0;
        }
        return lastRolling;
    }

    @Override
    public void start() {
        JACK.jack_transport_start(client.raw());
    }

    @Override
    public void stopAndRewind() {
        rewoundAt = control.cycles();
        JACK.jack_transport_stop(client.raw());
        JACK.jack_transport_locate(client.raw(), 0);
    }

    /**
     * Relocates a stopped transport to its present position, because JACK asks for bars and beats only while rolling or
     * after a move.
     */
    @Override
    public void tempoChanged() {
        if (client.isLost()) {
            return;
        }
        if (control.cycles() - rewoundAt < LAG_CYCLES) {
            JACK.jack_transport_locate(client.raw(), 0);
        } else if (!isRolling()) {
            JACK.jack_transport_locate(client.raw(), JACK.jack_get_current_transport_frame(client.raw()));
        }
    }

    @Override
    public void offerTimebase() {
        control.offerTimebase();
    }

    @Override
    public void align(float barBeat) {
        KernelJack.ph_control_client_align(control.kernelSide.borrow(), JACK.jack_frame_time(client.raw()), barBeat);
    }
}

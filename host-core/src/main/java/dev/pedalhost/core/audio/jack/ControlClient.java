package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;

/**
 * The {@code mod-host} JACK client. It receives JACK's notifications and counts cycles, and the host's MIDI ports,
 * transport and peak meters belong to it. Any thread.
 */
public final class ControlClient implements AutoCloseable {
    private static final long CYCLE_TIMEOUT_MILLIS = 1000;

    /**
     * How often joining is tried. Each client that leaves the server can spoil one attempt, and a server has at most
     * this many clients.
     */
    private static final int MAX_ATTEMPTS = 256;

    final JackClient client;
    final Handle kernelSide;
    final JackPort midiIn;
    final MidiInput midiInput = new MidiInput();

    /**
     * Opens the client, and retries while that leaves {@link Futexes} stale, which only the first client of a process
     * can do.
     */
    static synchronized ControlClient open(Kernel kernel, JackNames names, String uuid) {
        boolean isFirst = Futexes.noneAreMapped();
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            ControlClient controlClient = new ControlClient(kernel, names, uuid);
            if (!isFirst || !Futexes.oneIsStale()) {
                return controlClient;
            }
            controlClient.close();
        }
        throw new HostException(
                Reason.JACK_CLIENT_FAILED, "cannot join JACK while its other clients keep coming and going");
    }

    private ControlClient(Kernel kernel, JackNames names, String uuid) {
        client = JackClient.open(names.prefixed(JackNames.CONTROL_CLIENT), false, uuid);
        try {
            names.opened(JackNames.CONTROL_CLIENT, client.name());
            client.own(midiInput);
            midiIn = client.register("midi_in", PortType.MIDI, true);
            kernelSide = client.own(new Handle(
                    KernelJack.ph_control_client_new(
                            kernel.borrow(), client.borrow(), midiIn.borrow(), midiInput.borrow()),
                    KernelJack::ph_control_client_free));
            client.own(new Handle(KernelJack.ph_notifications_new(kernel.borrow(), client.borrow())));
            KernelJack.ph_session_listen(kernel.borrow(), client.borrow());
            offerTimebase();
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    public int sampleRate() {
        return client.sampleRate();
    }

    /** Returns the period in whole milliseconds, rounded up, or 0 once the server has stopped. */
    long periodMillis() {
        return client.isLost() ? 0 : 1 + 1000L * period() / sampleRate();
    }

    public int period() {
        return JACK.jack_get_buffer_size(client.raw());
    }

    /** Waits until a whole cycle has run. Returns false if none has run after a second. */
    public boolean awaitCycle() {
        return awaitCycleAfter(cycles());
    }

    /** Returns how many cycles have been completed. */
    long cycles() {
        return KernelJack.ph_control_client_cycles(kernelSide.borrow());
    }

    /** Waits for the end of a cycle that began after {@link #cycles} had this value. */
    boolean awaitCycleAfter(long count) {
        return Threads.await(CYCLE_TIMEOUT_MILLIS, () -> client.isLost() || cycles() >= count + 2) && !client.isLost();
    }

    /** Becomes the timebase master, unless another program is. */
    void offerTimebase() {
        client.requestUnlessLost(() -> KernelJack.ph_control_client_offer_timebase(kernelSide.borrow()));
    }

    @Override
    public void close() {
        client.close();
    }
}

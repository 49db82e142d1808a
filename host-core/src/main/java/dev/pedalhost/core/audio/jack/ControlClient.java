package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.TransportDriver;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.HashMap;
import java.util.Map;

/** The {@code mod-host} client: it hears JACK's notifications, counts cycles, and holds the transport and the taps. */
final class ControlClient implements TransportDriver, PeakMeters, AutoCloseable {
    private static final long CYCLE_TIMEOUT_MILLIS = 1000;

    /** A request to the transport takes up to this many cycles to show in its position. */
    private static final int TRANSPORT_LAG = 3;

    /** As many as a server has clients, each of which can spoil one attempt by going. */
    private static final int MAX_ATTEMPTS = 256;

    final JackClient client;
    final Handle kernelSide;

    private final Map<Integer, JackPort> meters = new HashMap<>();
    private volatile boolean rolled;
    private volatile long rewoundAt = -TRANSPORT_LAG;

    /** It is opened before all other clients, so it is the one that can leave {@link Futexes} stale. */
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
            JackPort midiIn = client.register("midi_in", PortType.MIDI, true);
            kernelSide = client.own(new Handle(
                    KernelJack.ph_control_client_new(kernel.borrow(), client.borrow(), midiIn.borrow()),
                    KernelJack::ph_control_client_free));
            client.own(new Handle(KernelJack.ph_notices_new(kernel.borrow(), client.borrow())));
            KernelJack.ph_session_listen(kernel.borrow(), client.borrow());
            offerTimebase();
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    /** How many cycles have been completed. */
    long cycles() {
        return KernelJack.ph_control_client_cycles(kernelSide.borrow());
    }

    /** Waits for the end of a cycle that began after {@link #cycles} had this value. */
    boolean awaitCycleAfter(long count) {
        return Threads.await(CYCLE_TIMEOUT_MILLIS, () -> client.isLost() || cycles() >= count + 2) && !client.isLost();
    }

    @Override
    public boolean isRolling() {
        if (!client.isLost()) {
            rolled = JackApi.jack_transport_query(client.borrow(), null) != 0;
        }
        return rolled;
    }

    @Override
    public void start() {
        JACK.jack_transport_start(client.raw());
    }

    @Override
    public void stopAndRewind() {
        rewoundAt = cycles();
        JACK.jack_transport_stop(client.raw());
        JACK.jack_transport_locate(client.raw(), 0);
    }

    /** JACK asks for bars and beats only while rolling or after a move, so a standing transport moves on the spot. */
    @Override
    public void tempoChanged() {
        if (client.isLost()) {
            return;
        }
        if (cycles() - rewoundAt < TRANSPORT_LAG) {
            JACK.jack_transport_locate(client.raw(), 0);
        } else if (!isRolling()) {
            JACK.jack_transport_locate(client.raw(), JACK.jack_get_current_transport_frame(client.raw()));
        }
    }

    @Override
    public void offerTimebase() {
        client.requestUnlessLost(() -> KernelJack.ph_control_client_offer_timebase(kernelSide.borrow()));
    }

    @Override
    public void align(float barBeat) {
        KernelJack.ph_control_client_align(kernelSide.borrow(), JACK.jack_frame_time(client.raw()), barBeat);
    }

    @Override
    public void open(int index) {
        JackPort port = client.register(
                PeakMeters.portOf(index).substring(JackNames.CONTROL_CLIENT.length() + 1), PortType.AUDIO, true);
        meters.put(index, port);
        KernelJack.ph_control_client_set_meter(kernelSide.borrow(), index, port.borrow());
    }

    @Override
    public void close(int index) {
        KernelJack.ph_control_client_set_meter(kernelSide.borrow(), index, null);
        requireNonNull(meters.remove(index)).close();
    }

    @Override
    public float[] takePeaks() {
        float[] peaks = new float[COUNT];
        KernelJack.ph_control_client_take_peaks(kernelSide.borrow(), peaks);
        return peaks;
    }

    @Override
    public void close() {
        client.close();
    }
}

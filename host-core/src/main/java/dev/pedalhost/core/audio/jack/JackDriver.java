package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import com.sun.jna.Function;
import dev.pedalhost.core.audio.Capture;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.TransportDriver;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The driver that gets its cycles from a JACK server. It is opened and closed on the control thread. */
public final class JackDriver implements Driver {
    private static final long CALLS_END_MILLIS = 100;

    private final ControlThread control;
    private final JackSession.Handler session;
    private final ControlClient controlClient;
    private final JackNames names;
    private final JackPatchbay patchbay;
    private final JackMidi midi;
    private final NoteTrackers notes;
    private final JackEngine engine;
    private final JackTransport transport;
    private final JackPeakMeters meters;
    private final @Nullable MasterOutput master;
    private final @Nullable Function peakLoad = optionalFunction("jack_max_cpu_load");
    private final int sampleRate;
    private final int priority;
    private volatile int period;
    private final Deque<Runnable> undo = new ArrayDeque<>();

    public JackDriver(JackOptions options, HostContext context) {
        if (!options.server().isEmpty()) {
            // The server's name goes through the environment, because JNAJack cannot pass it.
            Natives.setenv("JACK_DEFAULT_SERVER", options.server(), 1);
        }
        control = context.control();
        names = new JackNames(options.prefix());
        session = options.session();
        controlClient = ControlClient.open(context.kernel(), names, options.uuid());
        undo.push(controlClient::close);
        try {
            sampleRate = controlClient.client.sampleRate();
            priority = controlClient.client.priority();
            period = controlClient.period();
            patchbay = new JackPatchbay(controlClient, names);
            notes = new NoteTrackers(context, controlClient, patchbay);
            transport = new JackTransport(controlClient);
            meters = new JackPeakMeters(controlClient);
            engine = options.engine()
                    .open(context, new JackConnection(controlClient, patchbay, names, notes), options.threads());
            undo.push(engine::close);
            engine.setMaxStages(options.maxStages());
            midi = new JackMidi(controlClient, patchbay, engine.patchbay(), notes, context.control());
            undo.push(midi::releaseThru);
            // As with mod-host, a second host on the same server has no master output.
            boolean taken =
                    JACK.jack_port_by_name(controlClient.client.raw(), names.prefixed(JackNames.MASTER) + ":in_1")
                            != null;
            master = options.master() && !taken ? new MasterOutput(context.kernel(), names, patchbay) : null;
            if (master != null) {
                undo.push(master::close);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        context.kernel().messages().listen(new Notifications(context));
    }

    /** Loads the kernel and libjack, which opening a driver would do otherwise. Any thread. */
    public static void loadLibraries() {
        KernelApi.load();
        JackApi.jack_get_version_string();
    }

    /**
     * Deactivates all JACK clients of this process, for when it must end without closing them. jackd would otherwise
     * wait for them, and so would all other programs. {@code onProgress} is run after each. Any thread.
     */
    public static void deactivateClients(Runnable onProgress) {
        JackClient.deactivateAll(onProgress);
    }

    private static @Nullable Function optionalFunction(String name) {
        try {
            return JackApi.LIBRARY.getFunction(name);
        } catch (UnsatisfiedLinkError olderJack) {
            return null;
        }
    }

    private final class Notifications implements KernelMessageReader.Listener {
        private final HostContext context;
        private boolean reportedGone;

        Notifications(HostContext context) {
            this.context = context;
        }

        @Override
        public void portAdded(String port, boolean midiHardware) {
            if (midiHardware) {
                context.control().later(() -> midi.hardware.added(port));
            }
        }

        @Override
        public void sessionRequested(long event) {
            Threads.start("jack-session", () -> JackSession.answer(controlClient.client, event, session));
        }

        @Override
        public void connectionChanged(String jackSource, String jackDestination, boolean made) {
            notes.connectionChanged(jackSource, jackDestination, made);
            String source = names.fromJack(jackSource);
            String destination = names.fromJack(jackDestination);
            if (source == null || destination == null || source.equals(NoteTrackers.RELEASE_PORT)) {
                return;
            }
            patchbay.noteChange();
            if (source.equals(Patchbay.MIDI_OUT)) {
                context.control().later(midi::checkOutput);
            }
            engine.connectionChanged(source, destination, made);
            if (!Engine.isOnStandby(source) && !Engine.isOnStandby(destination)) {
                context.events().report(new HostEvent.ConnectionChanged(source, destination, made));
            }
        }

        @Override
        public void periodChanged(int frames) {
            engine.periodChanged(frames);
        }

        @Override
        public void messagesDropped() {
            engine.notificationsLost();
            notes.notificationsLost();
        }

        @Override
        public void serverGone() {
            // isLost cannot serve as this flag, because another host in this process may have set it already.
            if (!reportedGone) {
                reportedGone = true;
                JackClient.markAllLost();
                // The clients are closed after a delay, so that calls which other threads have begun can end.
                context.timers()
                        .after(
                                CALLS_END_MILLIS,
                                () -> control.later(() -> {
                                    JackClient.releaseLost();
                                    context.events().report(new HostEvent.ServerGone());
                                }));
            }
        }
    }

    @Override
    public int sampleRate() {
        return sampleRate;
    }

    @Override
    public int period() {
        if (!isLost()) {
            period = controlClient.period();
        }
        return period;
    }

    @Override
    public int priority() {
        return priority;
    }

    @Override
    public boolean isLost() {
        return controlClient.client.isLost();
    }

    @Override
    public String clientName() {
        return controlClient.client.name();
    }

    @Override
    public void publish() {
        engine.publish();
    }

    @Override
    public boolean isOffline() {
        return false;
    }

    @Override
    public Engine engine() {
        return engine;
    }

    @Override
    public TransportDriver transport() {
        return transport;
    }

    @Override
    public MidiDriver midi() {
        return midi;
    }

    @Override
    public PeakMeters meters() {
        return meters;
    }

    @Override
    public Capture openCapture(int frames) {
        return new JackCapture(controlClient, frames);
    }

    @Override
    public boolean awaitCycle() {
        // Edits are published first, because clients wait for a cycle before they look at JACK.
        publish();

        return controlClient.awaitCycle();
    }

    @Override
    public long cycles() {
        return controlClient.cycles();
    }

    @Override
    public Card card() {
        return names.card.describe(controlClient.client);
    }

    @Override
    public float load() {
        return isLost() ? 0 : JACK.jack_cpu_load(controlClient.client.raw());
    }

    @Override
    public float peakLoad() {
        return peakLoad == null || isLost()
                ? load()
                : peakLoad.invokeFloat(new Object[] {controlClient.client.borrow()});
    }

    @Override
    public void setFreewheeling(boolean on) {
        controlClient.client.request(() -> JACK.jack_set_freewheel(controlClient.client.raw(), on ? 1 : 0));
    }

    @Override
    public void setMaster(Master order) {
        if (master != null) {
            master.set(order);
        }
    }

    @Override
    public void close() {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
    }
}

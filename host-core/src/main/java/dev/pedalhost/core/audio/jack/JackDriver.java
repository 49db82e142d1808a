package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import com.sun.jna.Function;
import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.TransportDriver;
import dev.pedalhost.core.audio.jack.clients.ClientsEngine;
import dev.pedalhost.core.audio.jack.graph.JackGraphEngine;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Cycles from a JACK server. Made and closed on the control thread. */
public final class JackDriver implements Driver {
    private static final long CALLS_END_MILLIS = 100;

    private final ControlThread control;
    private final JackSession.Handler session;
    private final ControlClient controlClient;
    private final JackNames names;
    private final JackPatchbay patchbay;
    private final JackMidi midi;
    private final Engine engine;
    private final @Nullable MasterOutput master;
    private final @Nullable Function peakLoad = optionalFunction("jack_max_cpu_load");
    private final int sampleRate;
    private final int priority;
    private volatile int period;
    private final Deque<Runnable> undo = new ArrayDeque<>();

    public JackDriver(JackOptions options, HostContext context) {
        if (!options.server().isEmpty()) {
            Natives.setenv("JACK_DEFAULT_SERVER", options.server(), 1); // JNAJack cannot pass the name
        }
        control = context.control();
        names = new JackNames(options.prefix());
        session = options.session();
        controlClient = ControlClient.open(context.kernel(), names, options.uuid());
        undo.push(controlClient::close);
        try {
            sampleRate = controlClient.client.sampleRate();
            priority = controlClient.client.priority();
            period = JACK.jack_get_buffer_size(controlClient.client.raw());
            patchbay = new JackPatchbay(controlClient, names);
            if (options.engine() == EngineKind.GRAPH) {
                JackGraphEngine graph = new JackGraphEngine(context, patchbay, names, options.threads());
                undo.push(graph::close);
                engine = graph;
            } else {
                engine = new ClientsEngine(context.kernel(), patchbay, names);
            }
            midi = new JackMidi(controlClient, patchbay, patchbay(), context.control());
            // As with mod-host, a second host on the server goes without.
            boolean taken =
                    JACK.jack_port_by_name(controlClient.client.raw(), names.prefixed(JackNames.MASTER) + ":in_1")
                            != null;
            master = options.master() && !taken ? new MasterOutput(names, patchbay) : null;
            if (master != null) {
                undo.push(master::close);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        context.kernel().messages().listen(new Notices(context));
    }

    /** For a process that must end unclosed: jackd would wait for its active clients, and all others with it. Any thread. */
    public static void deactivateClients() {
        JackClient.deactivateAll();
    }

    private static @Nullable Function optionalFunction(String name) {
        try {
            return JackApi.LIBRARY.getFunction(name);
        } catch (UnsatisfiedLinkError olderJack) {
            return null;
        }
    }

    private final class Notices implements KernelMessageReader.Listener {
        private final HostContext context;
        private boolean heardOfEnd;

        Notices(HostContext context) {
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
            String source = names.fromJack(jackSource);
            String destination = names.fromJack(jackDestination);
            if (source == null || destination == null) {
                return;
            }
            patchbay.noteChange();
            if (source.equals(Patchbay.MIDI_OUT)) {
                context.control().later(midi::review);
            }
            if (engine instanceof JackGraphEngine graph) {
                context.control().later(() -> graph.patchbay.noticed(source, destination, made));
            }
            if (!Engine.isOnStandby(source) && !Engine.isOnStandby(destination)) {
                context.events().report(new HostEvent.ConnectionChanged(source, destination, made));
            }
        }

        @Override
        public void messagesDropped() {
            if (engine instanceof JackGraphEngine graph) {
                context.control().later(graph.patchbay::noticesLost);
            }
        }

        @Override
        public void serverGone() {
            if (!heardOfEnd) { // not isLost, which another host in this process may have brought about
                heardOfEnd = true;
                JackClient.loseAll();
                // Calls that other threads have begun must end first.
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
            period = JACK.jack_get_buffer_size(controlClient.client.raw());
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
        if (engine instanceof JackGraphEngine graph) {
            control.run(graph.publisher::catchUp);
        }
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
    public Patchbay patchbay() {
        return engine instanceof JackGraphEngine graph ? graph.patchbay : patchbay;
    }

    @Override
    public TransportDriver transport() {
        return controlClient;
    }

    @Override
    public MidiDriver midi() {
        return midi;
    }

    @Override
    public PeakMeters meters() {
        return controlClient;
    }

    @Override
    public boolean awaitCycle() {
        publish(); // clients wait for a cycle before they look at JACK

        return controlClient.awaitCycleAfter(controlClient.cycles());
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

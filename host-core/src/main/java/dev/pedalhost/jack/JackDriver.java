package dev.pedalhost.jack;

import static dev.pedalhost.jack.JackApi.JACK;

import com.sun.jna.Function;
import dev.pedalhost.engine.Driver;
import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.MidiDriver;
import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.engine.Services;
import dev.pedalhost.engine.Taps;
import dev.pedalhost.engine.TransportDriver;
import dev.pedalhost.event.HostEvent;
import dev.pedalhost.kernel.Natives;
import dev.pedalhost.kernel.Pump;
import dev.pedalhost.threads.ControlThread;
import dev.pedalhost.threads.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Cycles from a JACK server. Made and closed on the control thread. */
public final class JackDriver implements Driver {
    private static final long CALLS_END_MILLIS = 100;

    private final ControlThread control;
    private final JackSession.Handler session;
    private final Hub hub;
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

    public JackDriver(JackOptions options, Services services) {
        if (!options.server().isEmpty()) {
            Natives.setenv("JACK_DEFAULT_SERVER", options.server(), 1); // JNAJack cannot pass the name
        }
        control = services.control();
        names = new JackNames(options.prefix());
        session = options.session();
        hub = Hub.open(services.kernel(), names, options.uuid());
        undo.push(hub::close);
        try {
            sampleRate = hub.client.sampleRate();
            priority = hub.client.priority();
            period = JACK.jack_get_buffer_size(hub.client.raw());
            patchbay = new JackPatchbay(hub, names);
            if (options.engine() == EngineKind.GRAPH) {
                GraphEngine graph = new GraphEngine(services, patchbay, names, options.threads());
                undo.push(graph::close);
                engine = graph;
            } else {
                engine = new ClientsEngine(services.kernel(), patchbay, names);
            }
            midi = new JackMidi(hub, patchbay, patchbay(), services.control());
            // As with mod-host, a second host on the server goes without.
            boolean taken =
                    JACK.jack_port_by_name(hub.client.raw(), names.prefixed(JackNames.MASTER) + ":in_1") != null;
            master = options.master() && !taken ? new MasterOutput(names, patchbay) : null;
            if (master != null) {
                undo.push(master::close);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        services.kernel().pump().listen(new Notices(services));
    }

    /** For a process that must end unclosed: jackd would wait for its active clients, and all others with it. Any thread. */
    public static void leaveCycles() {
        JackClient.deactivateAll();
    }

    private static @Nullable Function optionalFunction(String name) {
        try {
            return JackApi.LIBRARY.getFunction(name);
        } catch (UnsatisfiedLinkError olderJack) {
            return null;
        }
    }

    private final class Notices implements Pump.Listener {
        private final Services services;
        private boolean heardOfEnd;

        Notices(Services services) {
            this.services = services;
        }

        @Override
        public void portAdded(String port, boolean midiHardware) {
            if (midiHardware) {
                services.control().later(() -> midi.hardware.added(port));
            }
        }

        @Override
        public void sessionRequested(long event) {
            Threads.start("jack-session", () -> JackSession.answer(hub.client, event, session));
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
                services.control().later(midi::review);
            }
            if (engine instanceof GraphEngine graph) {
                services.control().later(() -> graph.patchbay.noticed(source, destination, made));
            }
            if (!Engine.isOffstage(source) && !Engine.isOffstage(destination)) {
                services.events().report(new HostEvent.ConnectionChanged(source, destination, made));
            }
        }

        @Override
        public void messagesDropped() {
            if (engine instanceof GraphEngine graph) {
                services.control().later(graph.patchbay::noticesLost);
            }
        }

        @Override
        public void serverGone() {
            if (!heardOfEnd) { // not isLost, which another host in this process may have brought about
                heardOfEnd = true;
                JackClient.loseAll();
                // Calls that other threads have begun must end first.
                services.timers()
                        .after(
                                CALLS_END_MILLIS,
                                () -> control.later(() -> {
                                    JackClient.releaseLost();
                                    services.events().report(new HostEvent.ServerGone());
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
            period = JACK.jack_get_buffer_size(hub.client.raw());
        }
        return period;
    }

    @Override
    public int priority() {
        return priority;
    }

    @Override
    public boolean isLost() {
        return hub.client.isLost();
    }

    @Override
    public String clientName() {
        return hub.client.name();
    }

    @Override
    public void publish() {
        if (engine instanceof GraphEngine graph) {
            control.run(graph.mirror::catchUp);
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
        return engine instanceof GraphEngine graph ? graph.patchbay : patchbay;
    }

    @Override
    public TransportDriver transport() {
        return hub;
    }

    @Override
    public MidiDriver midi() {
        return midi;
    }

    @Override
    public Taps taps() {
        return hub;
    }

    @Override
    public boolean awaitCycle() {
        publish(); // clients wait for a cycle before they look at JACK

        return hub.awaitCycleAfter(hub.cycles());
    }

    @Override
    public float load() {
        return isLost() ? 0 : JACK.jack_cpu_load(hub.client.raw());
    }

    @Override
    public float peakLoad() {
        return peakLoad == null || isLost() ? load() : peakLoad.invokeFloat(new Object[] {hub.client.borrow()});
    }

    @Override
    public void setFreewheeling(boolean on) {
        hub.client.request(() -> JACK.jack_set_freewheel(hub.client.raw(), on ? 1 : 0));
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

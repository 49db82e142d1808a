package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Fader;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.PlanBuilder;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A graph of vertices, terminals and connections. Edits take effect together at the next {@link #commit}. Control
 * thread only.
 *
 * <p>Only active vertices may have connections to other vertices or to outlets.
 */
public final class Graph implements AutoCloseable {
    private static final int EDIT_FADE_MILLIS = 5;
    private static final long EDIT_TIMEOUT_MILLIS = 600;

    private final Kernel kernel;
    private final PlanRunner planRunner;
    private final Set<Vertex> vertices = new LinkedHashSet<>();
    private final Set<Pin> terminals = new LinkedHashSet<>();
    private final Buffers buffers = new Buffers();
    private final Transients transients;
    private final Stages stages;
    private List<? extends Collection<Pin>> summedOutlets = List.of();
    private Schedule schedule = new Schedule(List.of());
    private @Nullable Handle plan;
    private long connectionsMade;
    private int latency;
    private boolean edited;

    /** Runs the plans that the graph compiles. */
    @FunctionalInterface
    public interface PlanRunner {
        /** Switches to a plan, or to none if it is null. Returns once the previous plan is out of use. */
        void play(@Nullable Handle plan);
    }

    public Graph(Kernel kernel, int sampleRate, PlanRunner planRunner) {
        transients = new Transients(sampleRate * EDIT_FADE_MILLIS / 1000);
        stages = new Stages(buffers, sampleRate);
        this.kernel = kernel;
        this.planRunner = planRunner;
    }

    public Vertex add(Node node) {
        assert ControlThread.isCurrent();
        Vertex vertex = new Vertex(node);
        vertices.add(vertex);
        return vertex;
    }

    public void setActive(Vertex vertex, boolean active) {
        assert ControlThread.isCurrent();
        vertex.active = active;
        if (!active) {
            vertex.streams.forEach(pin -> pin.releases.clear());
        }
        edited = true;
    }

    /** Sets the number of frames by which a vertex's plugin delays the signal. */
    public void setLatency(Vertex vertex, int frames) {
        assert ControlThread.isCurrent();
        vertex.latency = frames;
        edited = true;
    }

    public void setModulator(Pin modulationInput, @Nullable Modulator modulator) {
        modulationInput.modulator = modulator;
        edited = true;
    }

    /**
     * Sets a vertex's fades. The graph owns them, and closes them once no vertex has them. Call this again after
     * opening or closing one of their faders.
     */
    public void setFades(Vertex vertex, Fades fades) {
        vertex.fades = fades;
        edited = true;
    }

    public void remove(Vertex vertex) {
        assert ControlThread.isCurrent();
        edited = true;
        vertex.streams.forEach(this::disconnectAll);
        vertex.modulators.forEach(this::disconnectAll);
        vertices.remove(vertex);
    }

    /** Adds an input whose first sample of each cycle drives a control of the vertex, once it is given a modulator. */
    public Pin addModulationInput(Vertex vertex) {
        assert ControlThread.isCurrent();
        Pin pin = new Pin(PortType.CV, false, vertex, null);
        vertex.modulators.add(pin);
        return pin;
    }

    /** Adds an inlet, which the driver fills from one of its ports. */
    public Pin addInlet(Handle port, boolean midi) {
        return addTerminal(new Pin(midi ? PortType.MIDI : PortType.AUDIO, true, null, port));
    }

    /** Adds an outlet, whose signal the driver copies to one of its ports. */
    public Pin addOutlet(Handle port, boolean midi) {
        return addTerminal(new Pin(midi ? PortType.MIDI : PortType.AUDIO, false, null, port));
    }

    /** Gives a MIDI terminal the driver's tracker of its port's notes. The graph closes that once the terminal is removed. */
    public void setPortNotes(Pin terminal, Handle notes) {
        terminal.portNotes = notes;
    }

    /** Sets whether a terminal leads to the sound card. The rig's volume then applies to it, if it is an audio outlet. */
    public void setToCard(Pin terminal, boolean toCard) {
        terminal.toCard = toCard && !terminal.source && !terminal.midi;
        edited = true;
    }

    private Pin addTerminal(Pin pin) {
        assert ControlThread.isCurrent();
        terminals.add(pin);
        edited = true;
        return pin;
    }

    /** Removes a terminal or a modulation input, with its connections. */
    public void remove(Pin pin) {
        disconnectAll(pin);
        terminals.remove(pin);
        edited = true;
        if (pin.vertex != null) {
            pin.vertex.modulators.remove(pin);
        }
    }

    /** Sets the groups of outlets whose signals are summed outside the graph, and so must have the same latency. */
    public void setSummedOutlets(List<? extends Collection<Pin>> groups) {
        summedOutlets = groups;
    }

    /** Connects two pins, and returns false if they were connected already. */
    public boolean connect(Pin source, Pin sink) {
        assert ControlThread.isCurrent();
        if (find(source, sink) != null) {
            return false;
        }
        GraphConnection connection = new GraphConnection(source, sink, connectionsMade++);
        source.connections.add(connection);
        sink.connections.add(connection);
        edited = true;
        return true;
    }

    /** Cuts a connection, if there is one. The notes and pedals that are down on it are released at its sink. */
    public void disconnect(Pin source, Pin sink) {
        assert ControlThread.isCurrent();
        GraphConnection connection = find(source, sink);
        if (connection == null) {
            return;
        }
        source.connections.remove(connection);
        sink.connections.remove(connection);
        if (connection.held != null && (sink.vertex == null || sink.vertex.active)) {
            sink.releases.add(connection.held);
        }
        edited = true;
    }

    /** Fades an audio connection in or out, from the next commit on. Returns false if there is no such audio connection. */
    public boolean fade(Pin source, Pin sink, boolean in) {
        GraphConnection connection = source.audio && sink.audio ? find(source, sink) : null;
        if (connection == null) {
            return false;
        }
        connection.fade = in ? GraphConnection.Fade.IN : GraphConnection.Fade.OUT;
        edited = true;
        return true;
    }

    /**
     * Prepares a vertex's removal: fades its audio connections out, and cuts its MIDI ones, which releases their notes.
     * Returns false if there was nothing left to do.
     */
    public boolean closeOutputs(Vertex vertex) {
        boolean any = false;
        boolean silent = vertex.fades != null
                && !vertex.fades.output().isOpen()
                && vertex.fades.output().hasArrived();
        for (Pin pin : vertex.streams) {
            for (GraphConnection connection : pin.source ? List.copyOf(pin.connections) : List.<GraphConnection>of()) {
                if (pin.midi) {
                    any = true;
                    disconnect(pin, connection.sink);
                } else if (!silent && connection.fade != GraphConnection.Fade.OUT) {
                    any |= fade(pin, connection.sink, false);
                }
            }
        }
        return any;
    }

    /** Waits until the cycles have completed the fades and releases of the last commit. */
    public void awaitEdits() {
        Threads.await(EDIT_TIMEOUT_MILLIS, transients::areFinished);
    }

    /** Returns whether the plan holds fades or releases that a later commit could drop. */
    public boolean hasTransients() {
        return transients.canBeDropped();
    }

    public void disconnectAll(Pin pin) {
        for (GraphConnection connection : List.copyOf(pin.connections)) {
            disconnect(connection.source, connection.sink);
        }
    }

    private static @Nullable GraphConnection find(Pin source, Pin sink) {
        for (GraphConnection connection : sink.connections) {
            if (connection.source == source) {
                return connection;
            }
        }
        return null;
    }

    /** Returns whether there are edits to commit. */
    public boolean isEdited() {
        return edited;
    }

    /** Compiles the graph into a plan and starts running that. On return, whatever was removed before is out of use. */
    public void commit() {
        assert ControlThread.isCurrent();
        List<Vertex> active = new ArrayList<>();
        for (Vertex vertex : vertices) {
            if (vertex.active) {
                active.add(vertex);
            }
        }
        List<Vertex> order = Ordering.sort(active);
        latency = Latencies.compensate(order, terminals, summedOutlets);
        stages.assign(order, terminals);
        schedule = new Schedule(order);
        edited = false;
        transients.beginPlan();
        buffers.beginPlan();
        PlanBuilder builder = Planner.compile(schedule, terminals, buffers, transients, stages);
        Set<Fades> seenFades = new HashSet<>();
        for (Vertex vertex : vertices) {
            if (vertex.fades != null && seenFades.add(vertex.fades)) {
                for (Fader fader : List.of(vertex.fades.input(), vertex.fades.output())) {
                    buffers.keep(fader);
                    builder.setFaderInPrologue(fader);
                }
            }
        }
        play(builder.build(kernel));
        order.forEach(vertex -> vertex.plannedStage = vertex.stage);
    }

    private void play(@Nullable Handle next) {
        planRunner.play(next);
        if (plan != null) {
            plan.close();
        }
        plan = next;
        buffers.releaseUnused();
    }

    /** Returns the graph's division into pipeline stages. After a change to it, call {@link #markEdited}. */
    public Stages stages() {
        return stages;
    }

    /** Returns the longest delay, in frames, that plugins cause between any inlet and any outlet. */
    public int latency() {
        return latency;
    }

    /** Returns the tasks of the present plan. The value is immutable, and any thread may use it. */
    public Schedule schedule() {
        return schedule;
    }

    @Override
    public void close() {
        buffers.beginPlan();
        play(null);
    }

    /** Makes the next commit compile a plan even if nothing has changed. */
    public void markEdited() {
        edited = true;
    }
}

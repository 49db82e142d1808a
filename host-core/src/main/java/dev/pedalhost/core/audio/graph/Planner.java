package dev.pedalhost.core.audio.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.Fader;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.HeldNotes;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.PlanBuilder;
import dev.pedalhost.core.audio.kernel.StreamKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a schedule into the instructions of a plan.
 *
 * <p>A plugin reads straight from the buffer that another wrote, and writes straight into the driver's, wherever
 * nothing is to be mixed or delayed. Buffers are reused within a task only, because tasks may run at the same time. In a
 * pipelined plan, every connected output has a ring instead, so that any connection can become a cut.
 */
final class Planner {
    private static final int NONE = -1;

    private final PlanBuilder builder;
    private final Buffers buffers;
    private final Transients transients;
    private final Stages stages;
    private final @Nullable Rings rings;
    private final Deque<Integer> spareSamples = new ArrayDeque<>();
    private final Deque<Integer> spareMidi = new ArrayDeque<>();
    private List<Scratch> releasedAfterThisRun = new ArrayList<>();
    private int silence = NONE;

    private record Scratch(int buffer, boolean midi) {}

    private Planner(PlanBuilder builder, Buffers buffers, Transients transients, Stages stages) {
        this.stages = stages;
        rings = stages.rings();
        this.transients = transients;
        this.builder = builder;
        this.buffers = buffers;
    }

    static PlanBuilder compile(
            Schedule schedule, Collection<Pin> terminals, Buffers buffers, Transients transients, Stages stages) {
        List<Node> nodes = new ArrayList<>();
        for (Schedule.Task task : schedule.tasks) {
            for (Vertex vertex : task.chain()) {
                nodes.add(vertex.node);
            }
        }
        Planner planner = new Planner(new PlanBuilder(nodes), buffers, transients, stages);
        planner.beginPipeline();
        terminals.forEach(planner::bind);
        schedule.tasks.forEach(planner::compileTask);
        planner.compileEpilogue(terminals);
        return planner.builder;
    }

    private void beginPipeline() {
        if (rings != null) {
            rings.beginPlan();
            builder.setPipeline(rings.pipeline, stages.oldest());
        }
    }

    private void bind(Pin terminal) {
        terminal.buffer = terminal.midi ? builder.object(buffers.take(true)) : builder.slot();
        StreamKind in = terminal.midi ? StreamKind.MIDI_IN : StreamKind.AUDIO_IN;
        StreamKind out = terminal.midi ? StreamKind.MIDI_OUT : StreamKind.AUDIO_OUT;
        builder.bind(
                terminal.source ? in : out,
                terminal.buffer,
                requireNonNull(terminal.port),
                terminal.latency + (terminal.source ? 0 : stages.latency()),
                terminal.portNotes == null ? null : buffers.keep(terminal.portNotes),
                terminal.toCard);
        if (rings != null && terminal.source && terminal.midi) {
            builder.mergeInPrologue(rings.ringOf(terminal), terminal.buffer, emptyBuffer(true));
        } else if (rings != null && terminal.source) {
            builder.copySignalInPrologue(rings.ringOf(terminal), terminal.buffer);
        }
    }

    private void compileTask(Schedule.Task task) {
        int[] successors = new int[task.successors().size()];
        for (int i = 0; i < successors.length; i++) {
            successors[i] = task.successors().get(i);
        }
        builder.beginTask(task.stage(), task.predecessors(), successors);
        spareSamples.clear();
        spareMidi.clear();
        for (Vertex vertex : task.chain()) {
            if (rings == null) {
                compileRun(vertex);
            } else {
                builder.ifDue(vertex.node, () -> compileRun(vertex));
            }
        }
    }

    private void compileRun(Vertex vertex) {
        for (Pin pin : vertex.modulators) {
            int source = gather(pin, NONE);
            if (pin.modulator != null) {
                builder.modulate(vertex.node, pin.modulator, source);
            }
        }
        List<Scratch> releasedAfterNextRun = new ArrayList<>();
        int[] operands = new int[vertex.streams.size()];
        for (int i = 0; i < operands.length; i++) {
            Pin pin = vertex.streams.get(i);
            pin.buffer = pin.source ? placeOutput(vertex, pin, releasedAfterNextRun) : gather(pin, NONE);
            operands[i] = pin.buffer;
        }
        builder.run(vertex.node, operands);
        // The sink of a feedback connection is upstream, and so has read the last cycle's signal by now.
        for (GraphConnection connection : vertex.outgoing()) {
            if (connection.feedback) {
                combine(
                        connection.sink.midi,
                        builder.object(requireNonNull(connection.lastCycle)),
                        connection.source.buffer);
            }
        }
        release();
        releasedAfterThisRun = releasedAfterNextRun;
    }

    private int placeOutput(Vertex vertex, Pin pin, List<Scratch> releasedAfterNextRun) {
        if (rings != null && !pin.connections.isEmpty()) {
            return builder.select(rings.ringOf(pin));
        }
        boolean readByNextOnly = true;
        for (GraphConnection connection : pin.connections) {
            Vertex reader = connection.sink.vertex;
            if (reader == null
                    && connection.sink.connections.size() == 1
                    && !isDelayed(connection)
                    && connection.faders().isEmpty()
                    && connection.sink.releases.isEmpty()
                    && transients.faderOf(connection) == null) {
                return connection.sink.buffer;
            }
            readByNextOnly &= reader != null && reader.task == vertex.task && !connection.feedback;
        }
        if (pin.connections.isEmpty()) {
            return scratch(pin.midi);
        }
        int buffer = take(pin.midi);
        if (readByNextOnly) {
            releasedAfterNextRun.add(new Scratch(buffer, pin.midi));
        }
        return buffer;
    }

    /**
     * Emits the instructions that mix or merge all connections into a sink, and returns the buffer that holds the
     * result. That buffer is {@code into}, unless that is NONE.
     */
    private int gather(Pin sink, int into) {
        int[] sources = new int[sink.releases.size() + sink.connections.size()];
        int count = 0;
        for (HeldNotes held : sink.releases) { // first, so that they cannot end a note that starts in the same cycle
            sources[count] = scratch(true);
            buffers.keep(held);
            builder.releaseNotes(sources[count++], held);
            transients.addRelease(sink, held);
        }
        for (GraphConnection connection : sink.connections) {
            sources[count++] = sink.midi ? readMidi(connection) : readSignal(connection);
        }
        if (sources.length == 1 && (into == NONE || into == sources[0])) {
            return sources[0];
        }
        if (sources.length == 0 && into == NONE) {
            return emptyBuffer(sink.midi);
        }
        int destination = into == NONE ? scratch(sink.midi) : into;
        combine(sink.midi, destination, sources);
        return destination;
    }

    /** Returns the buffer that holds what a connection's source has put out for the sink's block. */
    private int sourceOf(GraphConnection connection) {
        if (rings == null || connection.feedback) {
            return connection.source.buffer;
        }
        if (connection.sink.vertex != null) {
            return builder.select(rings.ringOf(connection.source));
        }
        int late = scratch(connection.sink.midi);
        connection.lag = stages.lagOf(connection);
        builder.tap(
                connection.sink.midi,
                late,
                rings.tapOf(connection, stages.firstLagOf(connection)),
                rings.ringOf(connection.source),
                Stages.stageOf(connection.source),
                connection.lag);
        return late;
    }

    private int readMidi(GraphConnection connection) {
        int buffer = read(connection, sourceOf(connection));
        connection.held = connection.held == null ? new HeldNotes() : connection.held;
        buffers.keep(connection.held);
        builder.trackNotes(buffer, connection.held);
        return buffer;
    }

    /** Reads audio or CV through its fades. A fade-in comes before a delay, whose line is still empty and would hide it. */
    private int readSignal(GraphConnection connection) {
        Fader edit = transients.faderOf(connection);
        if (edit != null) {
            buffers.keep(edit);
            builder.setFaderInPrologue(edit);
        }
        boolean early = connection.fade == GraphConnection.Fade.IN && !connection.feedback;
        int source = sourceOf(connection);
        int buffer = read(connection, edit != null && early ? faded(source, edit) : source);
        for (Fader fader : connection.faders()) {
            buffer = faded(buffer, fader);
        }
        return edit != null && !early ? faded(buffer, edit) : buffer;
    }

    private int faded(int source, Fader fader) {
        int faded = scratch(false);
        builder.fade(faded, source, fader);
        return faded;
    }

    private void combine(boolean midi, int destination, int... sources) {
        if (!midi) {
            builder.mix(destination, sources);
            return;
        }
        int merged = sources.length > 1 ? sources[0] : emptyBuffer(true);
        int[] halves = sources.length > 2 ? new int[] {scratch(true), scratch(true)} : new int[0];
        for (int i = 1; i < sources.length - 1; i++) {
            builder.merge(halves[i % 2], merged, sources[i]);
            merged = halves[i % 2];
        }
        builder.merge(destination, merged, sources.length > 0 ? sources[sources.length - 1] : merged);
    }

    private int read(GraphConnection connection, int source) {
        boolean wasPlaying = connection.playing;
        connection.playing = true;
        if (connection.feedback) {
            Handle fresh = connection.lastCycle != null ? connection.lastCycle : newBuffer(connection.sink.midi);
            connection.lastCycle = buffers.keep(fresh);
            connection.delayLine = null;
            return builder.object(fresh);
        }
        connection.lastCycle = null;
        if (!isDelayed(connection)) {
            return source;
        }
        if (connection.delayLine == null || connection.delay > connection.longestDelay) {
            connection.longestDelay = 2 * connection.delay + Handle.MAX_PERIOD;
            connection.delayLine = Handle.delayLine(connection.longestDelay, wasPlaying ? 0 : connection.delay);
        }
        int delayed = scratch(false);
        builder.delay(delayed, source, buffers.keep(connection.delayLine), connection.delay);
        return delayed;
    }

    private static Handle newBuffer(boolean midi) {
        return midi ? Handle.midiBuffer() : Handle.sampleBuffer();
    }

    /**
     * Returns whether a connection runs through a delay line. It keeps the line when its delay drops to zero, so that
     * the line still has the history to fade back to.
     */
    private static boolean isDelayed(GraphConnection connection) {
        return connection.delay > 0 || connection.delayLine != null;
    }

    private void compileEpilogue(Collection<Pin> terminals) {
        builder.beginEpilogue();
        for (Pin terminal : terminals) {
            if (!terminal.source) {
                gather(terminal, terminal.buffer);
                release();
            }
        }
    }

    private int emptyBuffer(boolean midi) {
        if (midi) {
            return builder.object(buffers.noMidi());
        }
        if (silence == NONE) {
            silence = builder.object(buffers.take(false));
            builder.clearInPrologue(silence);
        }
        return silence;
    }

    /** Returns a temporary buffer that may be used until the end of the plugin run being compiled. */
    private int scratch(boolean midi) {
        int buffer = take(midi);
        releasedAfterThisRun.add(new Scratch(buffer, midi));
        return buffer;
    }

    private int take(boolean midi) {
        Deque<Integer> spare = midi ? spareMidi : spareSamples;
        return spare.isEmpty() ? builder.object(buffers.take(midi)) : spare.pop();
    }

    private void release() {
        for (Scratch scratch : releasedAfterThisRun) {
            (scratch.midi() ? spareMidi : spareSamples).push(scratch.buffer());
        }
        releasedAfterThisRun.clear();
    }
}

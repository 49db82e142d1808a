package dev.pedalhost.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.kernel.Fader;
import dev.pedalhost.kernel.Handle;
import dev.pedalhost.kernel.Node;
import dev.pedalhost.kernel.Program;
import dev.pedalhost.kernel.StreamKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/**
 * Compiles a schedule into a program.
 *
 * <p>A plugin reads straight from the buffer that another wrote, and writes straight into the driver's, wherever
 * nothing is to be mixed or delayed. Buffers are reused within a task only, because tasks may run at the same time.
 */
final class Planner {
    private static final int NONE = -1;

    private final Program program;
    private final Buffers buffers;
    private final Deque<Integer> spareSamples = new ArrayDeque<>();
    private final Deque<Integer> spareMidi = new ArrayDeque<>();
    private final List<Wire> feedback = new ArrayList<>();
    private List<Scratch> releasedAfterThisRun = new ArrayList<>();
    private int silence = NONE;

    private record Scratch(int buffer, boolean midi) {}

    private Planner(Program program, Buffers buffers) {
        this.program = program;
        this.buffers = buffers;
    }

    static Program compile(Schedule schedule, Collection<Pin> terminals, Buffers buffers) {
        List<Node> nodes = new ArrayList<>();
        for (Schedule.Task task : schedule.tasks) {
            for (Vertex vertex : task.chain()) {
                nodes.add(vertex.node);
            }
        }
        Planner planner = new Planner(new Program(nodes), buffers);
        terminals.forEach(planner::bind);
        schedule.tasks.forEach(planner::compileTask);
        planner.compileEpilogue(terminals);
        return planner.program;
    }

    private void bind(Pin terminal) {
        terminal.buffer = terminal.midi ? program.object(buffers.take(true)) : program.slot();
        StreamKind in = terminal.midi ? StreamKind.MIDI_IN : StreamKind.AUDIO_IN;
        StreamKind out = terminal.midi ? StreamKind.MIDI_OUT : StreamKind.AUDIO_OUT;
        program.bind(terminal.source ? in : out, terminal.buffer, requireNonNull(terminal.port), terminal.latency);
    }

    private void compileTask(Schedule.Task task) {
        int[] successors = new int[task.successors().size()];
        for (int i = 0; i < successors.length; i++) {
            successors[i] = task.successors().get(i);
        }
        program.beginTask(task.predecessors(), successors);
        spareSamples.clear();
        spareMidi.clear();
        task.chain().forEach(this::compileRun);
    }

    private void compileRun(Vertex vertex) {
        for (Pin pin : vertex.modulators) {
            int source = gather(pin, NONE);
            if (pin.modulator != null) {
                program.modulate(vertex.node, pin.modulator, source);
            }
        }
        List<Scratch> releasedAfterNextRun = new ArrayList<>();
        int[] operands = new int[vertex.streams.size()];
        for (int i = 0; i < operands.length; i++) {
            Pin pin = vertex.streams.get(i);
            pin.buffer = pin.source ? placeOutput(vertex, pin, releasedAfterNextRun) : gather(pin, NONE);
            operands[i] = pin.buffer;
        }
        program.run(vertex.node, operands);
        release();
        releasedAfterThisRun = releasedAfterNextRun;
    }

    private int placeOutput(Vertex vertex, Pin pin, List<Scratch> releasedAfterNextRun) {
        boolean readByNextOnly = true;
        for (Wire wire : pin.wires) {
            Vertex reader = wire.sink.vertex;
            if (reader == null
                    && wire.sink.wires.size() == 1
                    && !isDelayed(wire)
                    && wire.faders().isEmpty()) {
                return wire.sink.buffer;
            }
            readByNextOnly &= reader != null && reader.task == vertex.task && !wire.feedback;
        }
        if (pin.wires.isEmpty()) {
            return scratch(pin.midi);
        }
        int buffer = take(pin.midi);
        if (readByNextOnly) {
            releasedAfterNextRun.add(new Scratch(buffer, pin.midi));
        }
        return buffer;
    }

    /** Returns the buffer that holds the sum of a sink's wires: {@code into}, unless that is NONE. */
    private int gather(Pin sink, int into) {
        int[] sources = new int[sink.wires.size()];
        for (int i = 0; i < sources.length; i++) {
            sources[i] = read(sink.wires.get(i));
            for (Fader fader : sink.wires.get(i).faders()) {
                int faded = scratch(false);
                program.fade(faded, sources[i], fader);
                sources[i] = faded;
            }
        }
        if (sources.length == 1 && (into == NONE || into == sources[0])) {
            return sources[0];
        }
        if (sources.length == 0 && into == NONE) {
            return nothing(sink.midi);
        }
        int destination = into == NONE ? scratch(sink.midi) : into;
        combine(sink.midi, destination, sources);
        return destination;
    }

    private void combine(boolean midi, int destination, int... sources) {
        if (!midi) {
            program.mix(destination, sources);
            return;
        }
        int merged = sources.length > 1 ? sources[0] : nothing(true);
        int[] halves = sources.length > 2 ? new int[] {scratch(true), scratch(true)} : new int[0];
        for (int i = 1; i < sources.length - 1; i++) {
            program.merge(halves[i % 2], merged, sources[i]);
            merged = halves[i % 2];
        }
        program.merge(destination, merged, sources.length > 0 ? sources[sources.length - 1] : merged);
    }

    private int read(Wire wire) {
        boolean wasPlaying = wire.playing;
        wire.playing = true;
        if (wire.feedback) {
            Handle fresh = wire.lastCycle != null ? wire.lastCycle : newBuffer(wire.sink.midi);
            wire.lastCycle = buffers.keep(fresh);
            wire.delayLine = null;
            feedback.add(wire);
            return program.object(fresh);
        }
        wire.lastCycle = null;
        if (!isDelayed(wire)) {
            return wire.source.buffer;
        }
        if (wire.delayLine == null || wire.delay > wire.longestDelay) {
            wire.longestDelay = 2 * wire.delay + Handle.MAX_PERIOD;
            wire.delayLine = Handle.delayLine(wire.longestDelay, wasPlaying ? 0 : wire.delay);
        }
        int delayed = scratch(false);
        program.delay(delayed, wire.source.buffer, buffers.keep(wire.delayLine), wire.delay);
        return delayed;
    }

    private static Handle newBuffer(boolean midi) {
        return midi ? Handle.midiBuffer() : Handle.sampleBuffer();
    }

    /** A wire keeps its line when the delay goes, so that the line has the history to fade back to. */
    private static boolean isDelayed(Wire wire) {
        return wire.delay > 0 || wire.delayLine != null;
    }

    private void compileEpilogue(Collection<Pin> terminals) {
        program.beginEpilogue();
        for (Pin terminal : terminals) {
            if (!terminal.source) {
                gather(terminal, terminal.buffer);
                release();
            }
        }
        for (Wire wire : feedback) {
            combine(wire.sink.midi, program.object(requireNonNull(wire.lastCycle)), wire.source.buffer);
        }
    }

    private int nothing(boolean midi) {
        if (midi) {
            return program.object(buffers.noMidi());
        }
        if (silence == NONE) {
            silence = program.object(buffers.take(false));
            program.clearInPrologue(silence);
        }
        return silence;
    }

    /** A buffer for use until the end of the present run. */
    private int scratch(boolean midi) {
        int buffer = take(midi);
        releasedAfterThisRun.add(new Scratch(buffer, midi));
        return buffer;
    }

    private int take(boolean midi) {
        Deque<Integer> spare = midi ? spareMidi : spareSamples;
        return spare.isEmpty() ? program.object(buffers.take(midi)) : spare.pop();
    }

    private void release() {
        for (Scratch scratch : releasedAfterThisRun) {
            (scratch.midi() ? spareMidi : spareSamples).push(scratch.buffer());
        }
        releasedAfterThisRun.clear();
    }
}

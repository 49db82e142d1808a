package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Assembles the tables of a plan (plan.h). Operands are the numbers that {@link #object} and {@link #slot} return.
 *
 * <p>The code consists of a prologue, the tasks, and an epilogue. The tasks are in an order in which a single thread
 * can run them.
 */
public final class PlanBuilder {
    private static final int OP_END = 0;
    private static final int OP_RUN = 1;
    private static final int OP_MIX = 2;
    private static final int OP_MERGE = 3;
    private static final int OP_DELAY = 4;
    private static final int OP_MODULATE = 5;
    private static final int OP_SET_FADER = 6;
    private static final int OP_FADE = 7;
    private static final int OP_TRACK_NOTES = 8;
    private static final int OP_RELEASE_NOTES = 9;
    private static final int OP_IF_DUE = 10;
    private static final int OP_SELECT = 11;
    private static final int OP_TAP_SIGNAL = 12;
    private static final int OP_TAP_MIDI = 13;

    // The fields and the size of Task in plan.h, counted in ints.
    private static final int TASK_CODE = 0;
    private static final int TASK_STAGE = 1;
    private static final int TASK_PREDECESSORS = 2;
    private static final int TASK_SUCCESSORS = 3;
    private static final int TASK_SUCCESSOR_COUNT = 4;
    private static final int TASK_INTS = 5;

    // The fields and the size of Binding in plan.h, counted in ints.
    private static final int BINDING_KIND = 0;
    private static final int BINDING_BUFFER = 1;
    private static final int BINDING_PORT = 2;
    private static final int BINDING_LATENCY = 3;
    private static final int BINDING_NOTES = 4;
    private static final int BINDING_TO_CARD = 5;
    private static final int BINDING_INTS = 6;

    private final Map<Handle, Integer> numbers = new HashMap<>();
    private final int nodeCount;
    private final Ints prologue = new Ints();
    private final Ints code = new Ints();
    private final Ints tasks = new Ints();
    private final Ints successors = new Ints();
    private final Ints outputs = new Ints();
    private final Ints inputs = new Ints();
    private long[] objects = new long[16];
    private int objectCount;
    private int epilogue;
    private @Nullable Pipeline pipeline;
    private int oldest;

    private static final class Ints {
        private int[] values = new int[32];
        private int size;

        Ints add(int... more) {
            return add(more, more.length);
        }

        Ints add(int[] more, int count) {
            if (size + count > values.length) {
                values = Arrays.copyOf(values, 2 * (size + count));
            }
            System.arraycopy(more, 0, values, size, count);
            size += count;
            return this;
        }

        Ints addAll(Ints other) {
            return add(other.values, other.size);
        }
    }

    public PlanBuilder(List<Node> nodes) {
        nodes.forEach(this::object);
        nodeCount = nodes.size();
    }

    public int object(Handle handle) {
        Integer number = numbers.get(handle);
        if (number == null) {
            number = slot();
            objects[number] = Pointer.nativeValue(handle.borrow());
            numbers.put(handle, number);
        }
        return number;
    }

    /** Reserves an operand for a buffer that the driver supplies in each cycle. */
    public int slot() {
        if (objectCount == objects.length) {
            objects = Arrays.copyOf(objects, 2 * objectCount);
        }
        return objectCount++;
    }

    /** Ties a buffer to one of the driver's ports. {@code notes} tracks a MIDI port's notes, and may be null. */
    @SuppressWarnings("EnumOrdinal")
    public void bind(StreamKind kind, int buffer, Handle port, int latency, @Nullable Handle notes, boolean toCard) {
        int[] row = new int[BINDING_INTS];
        row[BINDING_KIND] = kind.ordinal();
        row[BINDING_BUFFER] = buffer;
        row[BINDING_PORT] = object(port);
        row[BINDING_LATENCY] = latency;
        row[BINDING_NOTES] = notes == null ? -1 : object(notes);
        row[BINDING_TO_CARD] = toCard ? 1 : 0;
        (kind.isInput() ? inputs : outputs).add(row);
    }

    public void clearInPrologue(int buffer) {
        prologue.add(OP_MIX, buffer, 0);
    }

    public void setFaderInPrologue(Fader fader) {
        prologue.add(OP_SET_FADER, object(fader), fader.isOpen() ? 1 : 0);
    }

    public void fade(int destination, int source, Fader fader) {
        code.add(OP_FADE, destination, source, object(fader));
    }

    /** Ends the previous task and begins one that waits for {@code predecessors} other tasks. */
    public void beginTask(int stage, int predecessors, int[] successorTasks) {
        code.add(OP_END);
        int[] row = new int[TASK_INTS];
        row[TASK_CODE] = code.size;
        row[TASK_STAGE] = stage;
        row[TASK_PREDECESSORS] = predecessors;
        row[TASK_SUCCESSORS] = successors.size;
        row[TASK_SUCCESSOR_COUNT] = successorTasks.length;
        tasks.add(row);
        successors.add(successorTasks);
    }

    public void beginEpilogue() {
        epilogue = code.add(OP_END).size;
    }

    public void run(Node node, int[] buffers) {
        code.add(OP_RUN, object(node)).add(buffers);
    }

    public void mix(int destination, int... sources) {
        code.add(OP_MIX, destination, sources.length).add(sources);
    }

    public void merge(int destination, int first, int second) {
        code.add(OP_MERGE, destination, first, second);
    }

    public void trackNotes(int source, HeldNotes held) {
        code.add(OP_TRACK_NOTES, source, object(held));
    }

    /** Fills a buffer with the events that release the held notes, which happens only once. */
    public void releaseNotes(int destination, HeldNotes held) {
        code.add(OP_RELEASE_NOTES, destination, object(held));
    }

    public void delay(int destination, int source, Handle line, int frames) {
        code.add(OP_DELAY, destination, source, object(line), frames);
    }

    public void modulate(Node node, Modulator modulator, int source) {
        code.add(OP_MODULATE, object(node), object(modulator), source);
    }

    /** Makes the plan pipelined. No stage and no tap may read a block that is more than {@code oldest} cycles old. */
    public void setPipeline(Pipeline pipeline, int oldest) {
        this.pipeline = pipeline;
        this.oldest = oldest;
    }

    /** Emits the instructions of {@code body} so that they run only on the block that the node needs next. */
    public void ifDue(Node node, Runnable body) {
        int start = code.add(OP_IF_DUE, object(node), 0).size;
        body.run();
        code.values[start - 1] = code.size - start;
    }

    /** Returns a new operand for the buffer in which a ring holds the task's block. */
    public int select(Pipeline.Ring ring) {
        return select(code, ring);
    }

    private int select(Ints into, Pipeline.Ring ring) {
        int buffer = slot();
        into.add(OP_SELECT, buffer, object(ring), ring.stride);
        return buffer;
    }

    public void copySignalInPrologue(Pipeline.Ring destination, int source) {
        prologue.add(OP_MIX, select(prologue, destination), 1, source);
    }

    public void mergeInPrologue(Pipeline.Ring destination, int first, int second) {
        prologue.add(OP_MERGE, select(prologue, destination), first, second);
    }

    /** Reads a ring that is written in {@code stage}, with a delay that moves to {@code lag} cycles. */
    public void tap(boolean midi, int destination, Pipeline.Tap tap, Pipeline.Ring ring, int stage, int lag) {
        code.add(midi ? OP_TAP_MIDI : OP_TAP_SIGNAL, destination, object(tap), object(ring), ring.stride, stage, lag);
    }

    /**
     * Creates the plan in the kernel. Every object that it refers to must stay open for as long as the plan is in use.
     */
    public Handle build(Kernel kernel) {
        int shift = prologue.size;
        Ints all = new Ints().addAll(prologue).addAll(code).add(OP_END);
        Ints table = new Ints().addAll(tasks);
        for (int row = 0; row < table.size; row += TASK_INTS) {
            table.values[row + TASK_CODE] += shift;
            table.values[row + TASK_SUCCESSORS] += all.size;
        }
        all.addAll(successors);
        Ints bindings = new Ints().addAll(outputs).addAll(inputs);
        Handle plan = new Handle(KernelApi.ph_plan_new(
                kernel.borrow(),
                objects,
                objectCount,
                nodeCount,
                all.values,
                all.size,
                epilogue + shift,
                table.values,
                table.size / TASK_INTS,
                bindings.values,
                bindings.size / BINDING_INTS));
        if (pipeline != null) {
            KernelApi.ph_plan_set_pipeline(plan.borrow(), pipeline.borrow(), oldest);
        }
        return plan;
    }
}

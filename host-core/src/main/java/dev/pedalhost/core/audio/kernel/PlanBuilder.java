package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Assembles the tables of a plan (plan.h). Operands are the numbers that {@link #object} and {@link #slot} return.
 *
 * <p>The code has a prologue, then the tasks in an order in which one thread can run them, then an epilogue.
 */
public final class PlanBuilder {
    private static final int END = 0;
    private static final int RUN = 1;
    private static final int MIX = 2;
    private static final int MERGE = 3;
    private static final int DELAY = 4;
    private static final int MODULATE = 5;
    private static final int AIM = 6;
    private static final int FADE = 7;
    private static final int ROW = 4;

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

    /** A place for a buffer that the driver supplies in each cycle. */
    public int slot() {
        if (objectCount == objects.length) {
            objects = Arrays.copyOf(objects, 2 * objectCount);
        }
        return objectCount++;
    }

    /** Ties a buffer to one of the driver's ports. */
    @SuppressWarnings("EnumOrdinal")
    public void bind(StreamKind kind, int buffer, Handle port, int latency) {
        (kind.isInput() ? inputs : outputs).add(kind.ordinal(), buffer, object(port), latency);
    }

    public void clearInPrologue(int buffer) {
        prologue.add(MIX, buffer, 0);
    }

    public void aimInPrologue(Fader fader) {
        prologue.add(AIM, object(fader), fader.isOpen() ? 1 : 0);
    }

    public void fade(int destination, int source, Fader fader) {
        code.add(FADE, destination, source, object(fader));
    }

    /** Ends the task before it. */
    public void beginTask(int predecessors, int[] successorTasks) {
        code.add(END);
        tasks.add(code.size, predecessors, successors.size, successorTasks.length);
        successors.add(successorTasks);
    }

    public void beginEpilogue() {
        epilogue = code.add(END).size;
    }

    public void run(Node node, int[] buffers) {
        code.add(RUN, object(node)).add(buffers);
    }

    public void mix(int destination, int... sources) {
        code.add(MIX, destination, sources.length).add(sources);
    }

    public void merge(int destination, int first, int second) {
        code.add(MERGE, destination, first, second);
    }

    public void delay(int destination, int source, Handle line, int frames) {
        code.add(DELAY, destination, source, object(line), frames);
    }

    public void modulate(Node node, Modulator modulator, int source) {
        code.add(MODULATE, object(node), object(modulator), source);
    }

    /** All that the program names must stay open for as long as the plan is in use. */
    public Handle build(Kernel kernel) {
        int shift = prologue.size;
        Ints all = new Ints().addAll(prologue).addAll(code).add(END);
        Ints table = new Ints().addAll(tasks);
        for (int row = 0; row < table.size; row += ROW) {
            table.values[row] += shift;
            table.values[row + 2] += all.size;
        }
        all.addAll(successors);
        Ints bindings = new Ints().addAll(outputs).addAll(inputs);
        return new Handle(KernelApi.ph_plan_new(
                kernel.borrow(),
                objects,
                objectCount,
                nodeCount,
                all.values,
                all.size,
                epilogue + shift,
                table.values,
                table.size / ROW,
                bindings.values,
                bindings.size / ROW));
    }
}

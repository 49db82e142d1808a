package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The values that Java and one node share (controls.h). Any thread, without locks.
 *
 * <p>The garbage collector owns it, so a write that races with the node's removal is harmless.
 */
public final class NodeMemory {
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final int SERIAL = 0;
    private static final int OUTPUTS_NOTED = 4;
    private static final int RUNS = 8;
    private static final int LONGEST_RUN = 12;
    private static final int BAD_BLOCKS = 16;
    private static final int BAD_EVENTS = 20;
    private static final int HELD_BACK = 24;
    private static final int MIDI_EVENTS = 28;
    private static final int RUN_TIMES = 32;
    private static final int RUN_TIME_COUNT = 1024;
    private static final int SLOTS = RUN_TIMES + RUN_TIME_COUNT * Integer.BYTES;
    private static final int SLOT_BYTES = 8;

    private final ByteBuffer bytes;

    NodeMemory(int slots) {
        bytes = ByteBuffer.allocateDirect(SLOTS + slots * SLOT_BYTES);
    }

    Pointer borrow() {
        return Native.getDirectBufferPointer(bytes);
    }

    public float get(int slot) {
        return Float.intBitsToFloat(read(SLOTS + slot * SLOT_BYTES));
    }

    public void set(int slot, float value) {
        WORD.setRelease(bytes, SLOTS + slot * SLOT_BYTES, Float.floatToRawIntBits(value));
        WORD.getAndAdd(bytes, SERIAL, 1);
    }

    /** Whether a change of this output is to be announced. */
    public void watch(int slot, boolean on) {
        WORD.setVolatile(bytes, SLOTS + slot * SLOT_BYTES + Float.BYTES, on ? 1 : 0);
    }

    /** Lets the kernel announce the next change. Call it before reading the outputs. */
    public void rearmOutputs() {
        WORD.setVolatile(bytes, OUTPUTS_NOTED, 0);
    }

    /** What the kernel has kept from doing harm: blocks with NaN or infinity, malformed event buffers, and floods. */
    public record FaultCounters(long badBlocks, long badEvents, long messagesHeldBack) {}

    public FaultCounters faultCounters() {
        return new FaultCounters(
                Integer.toUnsignedLong(read(BAD_BLOCKS)),
                Integer.toUnsignedLong(read(BAD_EVENTS)),
                Integer.toUnsignedLong(read(HELD_BACK)));
    }

    public long midiEvents() {
        return Integer.toUnsignedLong(read(MIDI_EVENTS));
    }

    public int longestRunNanos() {
        return read(LONGEST_RUN);
    }

    /** The times of up to that many of the latest runs, newest first. */
    public int[] latestRunNanos(int maxCount) {
        long runs = Integer.toUnsignedLong(read(RUNS));
        int[] times = new int[(int) Math.min(runs, Math.min(maxCount, RUN_TIME_COUNT))];
        for (int i = 0; i < times.length; i++) {
            times[i] = read(RUN_TIMES + (int) ((runs - 1 - i) % RUN_TIME_COUNT) * Integer.BYTES);
        }
        return times;
    }

    private int read(int offset) {
        return (int) WORD.getVolatile(bytes, offset);
    }
}

package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The control values and counters that Java and one node share (controls.h). Any thread may use it without locks.
 *
 * <p>The garbage collector owns the memory, so a write that races with the node's removal is harmless.
 */
public final class NodeMemory {
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final int RUN_TIMES = 1024;

    // The byte offsets of NodeMemory in controls.h.
    private static final int AT_SERIAL = 0;
    private static final int AT_OUTPUTS_PENDING = 4;
    private static final int AT_RUNS = 8;
    private static final int AT_LONGEST_RUN_NS = 12;
    private static final int AT_BAD_BLOCKS = 16;
    private static final int AT_BAD_EVENTS = 20;
    private static final int AT_SUPPRESSED_MESSAGES = 24;
    private static final int AT_MIDI_EVENTS = 28;
    private static final int AT_RUN_NS = 32;
    private static final int AT_SLOTS = AT_RUN_NS + RUN_TIMES * Integer.BYTES;

    // The byte offsets and the size of Slot in controls.h.
    private static final int SLOT_VALUE = 0;
    private static final int SLOT_WATCHED = 4;
    private static final int SLOT_BYTES = 8;

    private final ByteBuffer bytes;

    NodeMemory(int slots) {
        bytes = ByteBuffer.allocateDirect(AT_SLOTS + slots * SLOT_BYTES);
    }

    Pointer borrow() {
        return Native.getDirectBufferPointer(bytes);
    }

    public float get(int slot) {
        return Float.intBitsToFloat(read(AT_SLOTS + slot * SLOT_BYTES + SLOT_VALUE));
    }

    public void set(int slot, float value) {
        WORD.setRelease(bytes, AT_SLOTS + slot * SLOT_BYTES + SLOT_VALUE, Float.floatToRawIntBits(value));
        WORD.getAndAdd(bytes, AT_SERIAL, 1);
    }

    /** Sets whether the kernel sends a message when this output changes, or leaves the MIDI for this input to Java. */
    public void watch(int slot, boolean on) {
        WORD.setVolatile(bytes, AT_SLOTS + slot * SLOT_BYTES + SLOT_WATCHED, on ? 1 : 0);
    }

    /**
     * Lets the kernel send a message for the next change of an output. Call it before reading the outputs, so that no
     * change is missed.
     */
    public void rearmOutputs() {
        WORD.setVolatile(bytes, AT_OUTPUTS_PENDING, 0);
    }

    /**
     * Counts what the kernel has filtered out: blocks with NaN or infinity, malformed event buffers, and messages
     * beyond a rate limit.
     */
    public record FaultCounters(long badBlocks, long badEvents, long suppressedMessages) {}

    public FaultCounters faultCounters() {
        return new FaultCounters(
                Integer.toUnsignedLong(read(AT_BAD_BLOCKS)),
                Integer.toUnsignedLong(read(AT_BAD_EVENTS)),
                Integer.toUnsignedLong(read(AT_SUPPRESSED_MESSAGES)));
    }

    public long midiEvents() {
        return Integer.toUnsignedLong(read(AT_MIDI_EVENTS));
    }

    public int longestRunNanos() {
        return read(AT_LONGEST_RUN_NS);
    }

    /** Returns how often the plugin has run in a cycle. The count wraps around. */
    public int runs() {
        return read(AT_RUNS);
    }

    /** Returns the durations of up to {@code maxCount} of the latest runs, newest first. */
    public int[] latestRunNanos(int maxCount) {
        long runs = Integer.toUnsignedLong(runs());
        int[] times = new int[(int) Math.min(runs, Math.min(maxCount, RUN_TIMES))];
        for (int i = 0; i < times.length; i++) {
            times[i] = read(AT_RUN_NS + (int) ((runs - 1 - i) % RUN_TIMES) * Integer.BYTES);
        }
        return times;
    }

    private int read(int offset) {
        return (int) WORD.getVolatile(bytes, offset);
    }
}

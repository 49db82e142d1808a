package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A MIDI mapping that the kernel applies within the cycle (direct_mapping.h). The garbage collector owns its memory. Any
 * thread.
 */
public final class DirectMapping {
    private static final VarHandle FLOAT =
            MethodHandles.byteBufferViewVarHandle(float[].class, ByteOrder.nativeOrder());
    private static final VarHandle LONG = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final int MIDI_VALUES = 128;

    // The byte offsets and the size of DirectMapping in direct_mapping.h.
    private static final int AT_MEMORY = 0;
    private static final int AT_IN_JAVA_UNTIL_NS = 8;
    private static final int AT_ID = 16;
    private static final int AT_STATUS = 20;
    private static final int AT_NUMBER = 24;
    private static final int AT_SLOT = 28;
    private static final int AT_ENABLED_SLOT = 32;
    private static final int AT_MIDDLE = 36;
    private static final int AT_OFF = 40;
    private static final int AT_LATEST = 44;
    private static final int AT_VALUES = 48;
    private static final int AT_BYTES = AT_VALUES + (MIDI_VALUES + 2) * Float.BYTES;

    /** Where a control's value is. {@code enabledSlot} is the plugin's own switch if the control is the bypass, or -1. */
    public record Target(NodeMemory memory, int slot, int enabledSlot) {}

    /** A list of mappings as the kernel reads it. The kernel may use it for as long as it is reachable. */
    public static final class Table {
        private final List<DirectMapping> mappings;
        private final ByteBuffer pointers;

        public Table(List<DirectMapping> mappings) {
            this.mappings = List.copyOf(mappings);
            pointers = allocate((mappings.size() + 1) * Long.BYTES);
            this.mappings.forEach(
                    mapping -> pointers.putLong(Pointer.nativeValue(Native.getDirectBufferPointer(mapping.bytes))));
        }

        public Pointer borrow() {
            return Native.getDirectBufferPointer(pointers);
        }
    }

    private final ByteBuffer bytes = allocate(AT_BYTES);
    private final Target target;

    /**
     * Maps a controller or a note. {@code status} includes the channel, and is that of a Note On for a note. {@code values}
     * gives the control's value for each MIDI value, or NaN for no change.
     */
    public DirectMapping(int id, int status, int number, Target target, IntToDoubleFunction values) {
        this.target = target;
        bytes.putLong(AT_MEMORY, Pointer.nativeValue(this.target.memory().borrow()))
                .putInt(AT_ID, id)
                .putInt(AT_STATUS, status)
                .putInt(AT_NUMBER, number)
                .putInt(AT_SLOT, target.slot())
                .putInt(AT_ENABLED_SLOT, target.enabledSlot())
                .putFloat(AT_MIDDLE, Float.NaN);
        for (int value = 0; value < MIDI_VALUES; value++) {
            bytes.putFloat(AT_VALUES + value * Float.BYTES, (float) values.applyAsDouble(value));
        }
    }

    private static ByteBuffer allocate(int size) {
        return ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
    }

    /** Makes it set {@code off} in place of a value on the same side of {@code middle} as the present one. Call it before use. */
    public void makeToggle(float middle, float off) {
        bytes.putFloat(AT_MIDDLE, middle).putFloat(AT_OFF, off);
    }

    public int id() {
        return bytes.getInt(AT_ID);
    }

    /** Returns the value that the kernel has set last. */
    public float latest() {
        return (float) FLOAT.getVolatile(bytes, AT_LATEST);
    }

    /** Makes the kernel pass its messages on to Java for this long. */
    public void leaveToJava(long nanos) {
        LONG.setVolatile(bytes, AT_IN_JAVA_UNTIL_NS, System.nanoTime() + nanos);
    }
}

package dev.pedalhost.core.platform.natives;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Builds and reads C structs that consist only of pointers, as those of the plugin formats do, and looks up the
 * functions in them.
 */
public final class Structs {
    private Structs() {}

    public static Memory of(@Nullable Pointer... fields) {
        Memory struct = new Memory((long) fields.length * Native.POINTER_SIZE);
        for (int i = 0; i < fields.length; i++) {
            struct.setPointer((long) i * Native.POINTER_SIZE, fields[i]);
        }
        return struct;
    }

    public static @Nullable Pointer field(Pointer struct, int index) {
        return struct.getPointer((long) index * Native.POINTER_SIZE);
    }

    public static @Nullable Function function(@Nullable Pointer struct, int index) {
        Pointer address = struct == null ? null : field(struct, index);
        return address == null ? null : Function.getFunction(address, Function.C_CONVENTION, "UTF-8");
    }
}

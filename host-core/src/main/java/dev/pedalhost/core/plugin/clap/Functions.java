package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Structs;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A struct of C functions, as a plugin, a factory and each extension are. They go by their places in it. */
record Functions(Pointer struct, Pointer self) {
    /** Calls a function with {@code self} as its first argument. One that the plugin lacks gives 0. */
    int number(int place, Object... arguments) {
        Function function = Structs.function(struct, place);
        return function == null ? 0 : function.invokeInt(withSelf(arguments));
    }

    /** Calls a function that returns a C bool, of which only the lowest byte counts. */
    boolean test(int place, Object... arguments) {
        return (number(place, arguments) & 0xFF) != 0;
    }

    void call(int place, Object... arguments) {
        number(place, arguments);
    }

    @Nullable
    Pointer pointer(int place, Object... arguments) {
        Function function = Structs.function(struct, place);
        return function == null ? null : function.invokePointer(withSelf(arguments));
    }

    @Nullable
    Pointer addressOf(int place) {
        return Structs.field(struct, place);
    }

    private Object[] withSelf(Object[] arguments) {
        return Stream.concat(Stream.of(self), Stream.of(arguments)).toArray();
    }
}

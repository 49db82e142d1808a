package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Owns a native object. Only the binding packages look inside, and use after closing throws instead of crashing. */
public class Handle implements AutoCloseable {
    /** The longest period that buffers are made for. */
    public static final int MAX_PERIOD = 8192;

    private final Consumer<Pointer> release;
    private volatile @Nullable Pointer pointer;

    public Handle(@Nullable Pointer made, Consumer<Pointer> release) {
        this.pointer = KernelApi.allocated(made);
        this.release = release;
    }

    /** For what the kernel allocated in one piece. */
    public Handle(@Nullable Pointer made) {
        this(made, KernelApi::ph_free);
    }

    public static Handle sampleBuffer() {
        return new Handle(KernelApi.ph_alloc((long) MAX_PERIOD * Float.BYTES));
    }

    public static Handle midiBuffer() {
        return new Handle(KernelApi.ph_alloc(KernelApi.ph_midi_buffer_size()));
    }

    /** A line that can delay by up to {@code longest} frames, and that starts out at {@code delay}. */
    public static Handle delayLine(int maxDelay, int delay) {
        return new Handle(KernelApi.ph_delay_line_new(maxDelay, delay));
    }

    /** Lends the pointer for one native call. */
    public Pointer borrow() {
        Pointer present = pointer;
        if (present == null) {
            throw HostException.refused("what this asks for has just been closed");
        }
        return present;
    }

    @Override
    public void close() {
        Pointer present = pointer;
        pointer = null;
        if (present != null) {
            release.accept(present);
        }
    }
}

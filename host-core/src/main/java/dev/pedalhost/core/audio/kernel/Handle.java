package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Owns a native object. Only the binding packages may borrow its pointer, and use after closing throws instead of
 * crashing.
 */
public class Handle implements AutoCloseable {
    /** The longest period, in frames, that buffers have room for. It mirrors base.h. */
    public static final int MAX_PERIOD = 8192;

    private final Consumer<Pointer> release;
    private volatile @Nullable Pointer pointer;

    public Handle(@Nullable Pointer made, Consumer<Pointer> release) {
        this.pointer = KernelApi.allocated(made);
        this.release = release;
    }

    /** Takes ownership of an object that the kernel allocated as a single block, which {@code ph_free} releases. */
    public Handle(@Nullable Pointer made) {
        this(made, KernelApi::ph_free);
    }

    public static Handle sampleBuffer() {
        return new Handle(KernelApi.ph_alloc((long) MAX_PERIOD * Float.BYTES));
    }

    public static Handle midiBuffer() {
        return new Handle(KernelApi.ph_alloc(KernelApi.ph_midi_buffer_size()));
    }

    /** Creates a delay line for up to {@code maxDelay} frames, whose delay starts at {@code delay}. */
    public static Handle delayLine(int maxDelay, int delay) {
        return new Handle(KernelApi.ph_delay_line_new(maxDelay, delay));
    }

    /** Returns the pointer for one native call. The caller must not keep it. */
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

package dev.pedalhost.core.audio.kernel;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Binds the kernel's functions for nodes and plans. The functions for a format or a driver are bound in its own
 * package.
 */
public final class KernelApi {
    private static final NativeLibrary LIBRARY = bind(KernelApi.class);

    private static final Map<String, Pointer> FUNCTIONS = new ConcurrentHashMap<>();

    private KernelApi() {}

    /** Loads the kernel, unless that has been done. The class's initialiser does the work. */
    public static void load() {}

    /** Binds the native methods of a class to the kernel. */
    public static NativeLibrary bind(Class<?> binding) {
        // The structures that Java shares with native code are laid out for 64-bit pointers.
        if ("32".equals(System.getProperty("sun.arch.data.model"))) {
            throw new UnsatisfiedLinkError("this Java is 32-bit; pedalhost needs a 64-bit system and a 64-bit Java");
        }
        try {
            return Natives.bind(binding, "pedalkernel", "libjack-jackd2-0");
        } catch (UnsatisfiedLinkError e) {
            String problem = Natives.loadProblem("libjack.so.0", "jack_client_open");
            throw new UnsatisfiedLinkError(
                    problem == null
                            ? "cannot load the audio kernel, libpedalkernel.so; build pedalhost again on this machine"
                            : "cannot load libjack.so.0; install JACK (on Debian: jackd2)");
        }
    }

    /** Returns the address of a kernel function, so that a plugin can call it. */
    public static Pointer function(String name) {
        return FUNCTIONS.computeIfAbsent(name, LIBRARY::getFunction);
    }

    /** Returns the pointer, or throws if it is null. The kernel's constructors return null when memory runs out. */
    public static Pointer allocated(@Nullable Pointer made) {
        if (made == null) {
            throw new HostException(Reason.FULL, "there is not enough memory");
        }
        return made;
    }

    static native @Nullable Pointer ph_alloc(long size);

    static native void ph_free(Pointer memory);

    static native int ph_midi_buffer_size();

    static native @Nullable Pointer ph_kernel_new();

    static native void ph_kernel_free(Pointer kernel);

    static native void ph_kernel_wait(Pointer kernel);

    static native void ph_kernel_wake(Pointer kernel);

    static native int ph_kernel_take(Pointer kernel, Pointer into);

    static native int ph_kernel_driver_drops(Pointer kernel);

    static native int ph_kernel_drops(Pointer kernel);

    static native void ph_kernel_set_processing(Pointer kernel, boolean on);

    static native void ph_kernel_set_tempo(Pointer kernel, float beatsPerBar, float beatsPerMinute);

    static native void ph_kernel_toggle_batch(Pointer kernel);

    static native @Nullable Pointer ph_node_new(
            Pointer kernel,
            int id,
            Pointer memory,
            byte[] roles,
            int ports,
            int[] streams,
            int[] dryInputs,
            float rate,
            int live);

    static native void ph_node_free(Pointer node);

    static native void ph_node_set_uri(Pointer node, String uri);

    static native boolean ph_node_try_pause(Pointer node);

    static native void ph_node_resume(Pointer node);

    static native boolean ph_node_set_processor(Pointer node, Pointer processor);

    static native void ph_guard_install(int audioPriority);

    static native int ph_node_fault(Pointer node);

    static native void ph_node_set_fault(Pointer node, int fault);

    static native boolean ph_node_send_midi(Pointer node, byte[] bytes, int size);

    static native void ph_node_release_notes(Pointer node);

    static native void ph_node_panic(Pointer node);

    static native void ph_node_toggle_fade(Pointer node);

    static native boolean ph_node_is_faded(Pointer node);

    static native void ph_node_defer_controls(Pointer node, int enabledSlot, int timeoutMillis);

    static native void ph_node_run_unheard(Pointer node, int frames, float[] levels, float[] lowest, float[] highest);

    static native @Nullable Pointer ph_held_notes_new();

    static native boolean ph_held_notes_any(Pointer held);

    static native void ph_held_notes_add(Pointer held, Pointer other);

    static native float ph_fader_gain(Pointer fader);

    static native @Nullable Pointer ph_fader_new(boolean open, int fadeFrames);

    static native float ph_fader_take_peak(Pointer fader);

    static native boolean ph_node_set_latency(Pointer node, int frames);

    static native void ph_kernel_set_rig(Pointer kernel, Pointer rig);

    static native void ph_node_run_empty(Pointer node);

    static native @Nullable Pointer ph_modulator_new(int slot, float low, float high, float from, float to, int shape);

    static native @Nullable Pointer ph_delay_line_new(int maxDelay, int delay);

    static native @Nullable Pointer ph_plan_new(
            Pointer kernel,
            long[] objects,
            int objectCount,
            int nodeCount,
            int[] code,
            int codeLength,
            int epilogue,
            int[] tasks,
            int taskCount,
            int[] bindings,
            int bindingCount);

    static native void ph_plan_set_pipeline(Pointer plan, Pointer pipeline, int oldest);

    static native @Nullable Pointer ph_pipeline_new(int frames);

    static native @Nullable Pointer ph_tap_new(int frames, int lag);

    static native int ph_tap_shortest_lag(Pointer tap);

    static native int ph_tap_longest_lag(Pointer tap);

    static native @Nullable Pointer ph_thread_pool_new(Pointer kernel, int helpers, int priority);

    static native boolean ph_thread_pool_set_active(Pointer threadPool, boolean active);

    static native void ph_thread_pool_free(Pointer threadPool);
}

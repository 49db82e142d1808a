package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import org.jspecify.annotations.Nullable;

/** Binds the kernel's functions for LV2. */
final class KernelLv2 {
    static {
        KernelApi.bind(KernelLv2.class);
    }

    private KernelLv2() {}

    static native int ph_urid_map(@Nullable Pointer unused, String uri);

    static native @Nullable String ph_urid_unmap(@Nullable Pointer unused, int urid);

    static native @Nullable Pointer ph_lv2_new(
            Pointer node,
            Pointer descriptor,
            Pointer plugin,
            @Nullable Pointer worker,
            int[] streams,
            int maxFrames,
            int fixedFrames);

    static native void ph_lv2_set_path_functions(Pointer make, Pointer toAbstract, Pointer toAbsolute);

    static native int ph_lv2_next_state_key(Pointer retrieve, Pointer state, int after);

    static native void ph_lv2_free(Pointer processor);

    static native boolean ph_lv2_send(Pointer processor, byte[] atom, int size);

    static native boolean ph_lv2_is_settled(Pointer processor);

    static native @Nullable Pointer ph_lv2_window_queues(Pointer processor, int queueBytes);

    static native void ph_window_queues_set_open(Pointer queues, boolean open);

    static native boolean ph_window_queues_send(Pointer queues, byte[] event, int size);

    static native @Nullable Pointer ph_window_queues_peek(Pointer queues);

    static native void ph_window_queues_release(Pointer queues);

    static native float ph_window_queues_take_peak(Pointer queues, int stream);

    static native @Nullable Pointer ph_worker_new(Pointer node, int queueBytes, boolean synchronous);

    static native void ph_worker_free(Pointer worker);

    static native void ph_worker_attach(Pointer worker, @Nullable Pointer workerInterface, Pointer plugin);

    static native void ph_worker_abandon(Pointer worker);

    static native void ph_worker_wait(Pointer worker);

    static native void ph_worker_wake(Pointer worker);

    static native boolean ph_worker_work(Pointer worker);
}

package dev.pedalhost.core.audio.offline;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import org.jspecify.annotations.Nullable;

/** Binds the kernel's functions for offline rendering. */
final class KernelOffline {
    static {
        KernelApi.bind(KernelOffline.class);
    }

    private KernelOffline() {}

    static native @Nullable Pointer ph_offline_begin(Pointer kernel);

    static native void ph_offline_clear_midi(Pointer buffer);

    static native void ph_offline_add_midi(Pointer buffer, int frame, byte[] bytes, int size);

    static native void ph_offline_read_channel(Pointer channel, Pointer interleaved, int stride, int frames);

    static native int ph_offline_write_channel(
            Pointer interleaved, int stride, Pointer channel, int frames, float limit);

    static native void ph_offline_run(
            Pointer plan, Pointer threadPool, Pointer guard, int frames, boolean rolling, long frame, double beats);
}

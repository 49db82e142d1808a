package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kernel object that adapts one CLAP instance to its node. It starts out held. Main thread only. */
final class ClapProcessor extends Handle {
    private static final long HOLD_MILLIS = 2000;

    static {
        KernelApi.bind(ClapProcessor.class);
    }

    ClapProcessor(ClapInstance instance, Layout layout, int period) {
        super(ph_clap_new(
                instance.host.borrow(),
                instance.pointer(),
                instance.flushFunction(),
                layout.parameters().stream().mapToInt(Layout.Parameter::id).toArray(),
                layout.parameters().size(),
                Stream.concat(layout.inputs().stream(), layout.outputs().stream())
                        .mapToInt(Layout.Bus::channels)
                        .toArray(),
                layout.inputs().size(),
                layout.outputs().size(),
                layout.dialects(),
                period));
    }

    /** Keeps the runs from the plugin, and with {@code stops} tells it so. Returns false if a run does not end. */
    boolean hold(boolean stops) {
        return Threads.await(HOLD_MILLIS, () -> ph_clap_try_hold(borrow(), stops ? 1 : 0) != 0);
    }

    /** Lets the runs reach the plugin, which has these values. The host's are sent where they differ. */
    void release(float[] values, int latency) {
        ph_clap_release(borrow(), values, latency);
    }

    /** Makes the host's controls take the plugin's values. */
    void takeValues(float[] values) {
        ph_clap_take_values(borrow(), values);
    }

    private static native @Nullable Pointer ph_clap_new(
            Pointer host,
            Pointer plugin,
            @Nullable Pointer flush,
            int[] ids,
            int parameterCount,
            int[] busSizes,
            int inputs,
            int outputs,
            int dialects,
            int maxFrames);

    private static native int ph_clap_try_hold(Pointer processor, int stops);

    private static native void ph_clap_release(Pointer processor, float[] values, int latency);

    private static native void ph_clap_take_values(Pointer processor, float[] values);
}

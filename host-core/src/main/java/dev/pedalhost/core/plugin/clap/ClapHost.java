package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.platform.natives.Natives;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The kernel's host for one CLAP plugin, with the timers, files and requests that the plugin has left there. Main thread only. */
final class ClapHost extends Handle {
    // These mirror clap_host.h.
    static final int REQUEST_CALLBACK = 1;
    static final int REQUEST_RESTART = 2;
    static final int REQUEST_VALUES = 4;
    static final int REQUEST_RESIZE = 8;
    static final int REQUEST_CLOSE = 16;
    private static final int MAX_SOURCES = 32;

    /** What {@code poll} calls CLAP's flags for reading, writing and errors, in the order of their bits. */
    private static final int[] POLL_EVENTS = {1, 4, 8 | 16};

    static {
        KernelApi.bind(ClapHost.class);
    }

    private final long[] lastTicks = new long[MAX_SOURCES];

    /** {@code node} is null for a plugin that is only to be described. */
    ClapHost(@Nullable Node node) {
        super(ph_clap_host_new(node == null ? null : node.borrow()));
    }

    /** Returns whether the plugin has made a request, and forgets it. */
    boolean takeRequest(int request) {
        return ph_clap_take_requests(borrow(), request) != 0;
    }

    int wantedWidth() {
        return ph_clap_window_size(borrow()) >> Short.SIZE;
    }

    int wantedHeight() {
        return (short) ph_clap_window_size(borrow());
    }

    /** Reads a table afresh for each entry, since a call into the plugin may change the others. */
    private static int entry(Pointer sources, int table, int place) {
        return sources.getInt((long) (table * MAX_SOURCES + place) * Integer.BYTES);
    }

    void fireTimers(Functions timers) {
        Pointer sources = ph_clap_sources(borrow());
        for (int id = 0; id < MAX_SOURCES; id++) {
            int millis = entry(sources, 0, id);
            if (millis > 0 && System.nanoTime() - lastTicks[id] >= TimeUnit.MILLISECONDS.toNanos(millis)) {
                lastTicks[id] = System.nanoTime();
                timers.call(0, id);
            }
        }
    }

    void pollFiles(Functions files) {
        Pointer sources = ph_clap_sources(borrow());
        for (int place = 0; place < MAX_SOURCES; place++) {
            int flags = entry(sources, 2, place);
            int[] request = {flags == 0 ? 0 : entry(sources, 1, place), POLL_EVENTS[0] | POLL_EVENTS[1]};
            int ready = 0;
            if (flags != 0 && Natives.poll(request, 1, 0) > 0) {
                for (int bit = 0; bit < POLL_EVENTS.length; bit++) {
                    ready |= (request[1] >> Short.SIZE & POLL_EVENTS[bit]) != 0 ? 1 << bit & flags : 0;
                }
            }
            if (ready != 0) {
                files.call(0, request[0], ready);
            }
        }
    }

    private static native @Nullable Pointer ph_clap_host_new(@Nullable Pointer node);

    private static native Pointer ph_clap_sources(Pointer host);

    private static native int ph_clap_take_requests(Pointer host, int mask);

    private static native int ph_clap_window_size(Pointer host);
}

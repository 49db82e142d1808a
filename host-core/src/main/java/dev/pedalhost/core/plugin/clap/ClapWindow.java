package dev.pedalhost.core.plugin.clap;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.Window;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A CLAP plugin's own window, embedded in a plain X11 window. Its thread hands each call on to the main thread. */
final class ClapWindow implements Window {
    // The places in clap_plugin_gui.
    private static final int IS_SUPPORTED = 0;
    private static final int CREATE = 2;
    private static final int DESTROY = 3;
    private static final int GET_SIZE = 5;
    private static final int SET_PARENT = 10;
    private static final int SHOW = 13;

    private static final String API = "x11";
    private static final int FALLBACK_SIDE = 400;

    private final ClapInstance instance;
    private final String title;

    /** Only the main thread changes it. */
    private volatile @Nullable X11Frame frame;

    ClapWindow(ClapInstance instance, String title) {
        this.instance = instance;
        this.title = title;
    }

    static boolean isOfferedBy(ClapInstance instance) {
        return instance.extension("gui")
                .filter(gui -> gui.test(IS_SUPPORTED, API, 0))
                .isPresent();
    }

    @Override
    public void start() {
        MainThread.run(() -> {
            X11Frame opened = new X11Frame(title);
            Functions gui = instance.extension("gui")
                    .filter(functions -> functions.test(CREATE, API, 0))
                    .orElse(null);
            if (gui == null) {
                opened.close();
                throw new HostException(Reason.NO_UI, "the plugin does not make it");
            }
            frame = opened;
            instance.host.takeRequest(ClapHost.REQUEST_CLOSE);
            int[] width = {FALLBACK_SIDE};
            int[] height = {FALLBACK_SIDE};
            gui.call(GET_SIZE, width, height);
            opened.resize(width[0], height[0]);
            opened.raise();
            try (Memory api = new Memory(API.length() + 1L)) {
                api.setString(0, API);
                if (!gui.test(SET_PARENT, Structs.of(api, new Pointer(opened.id)))) {
                    throw new HostException(Reason.NO_UI, "the plugin does not show it");
                }
            }
            gui.call(SHOW);
        });
    }

    @Override
    public boolean isShown() {
        return frame != null;
    }

    @Override
    public boolean serve(long millis) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
        return MainThread.call(() -> {
            X11Frame open = requireNonNull(frame);
            if (instance.host.takeRequest(ClapHost.REQUEST_RESIZE)) {
                open.resize(instance.host.wantedWidth(), instance.host.wantedHeight());
            }
            return !open.isAskedToClose() && !instance.host.takeRequest(ClapHost.REQUEST_CLOSE);
        });
    }

    @Override
    public void raise() {
        MainThread.run(() -> requireNonNull(frame).raise());
    }

    @Override
    public void close() {
        MainThread.run(() -> {
            X11Frame open = frame;
            frame = null;
            if (open != null) {
                instance.extension("gui").ifPresent(gui -> gui.call(DESTROY));
                open.close();
            }
        });
    }
}

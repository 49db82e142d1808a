package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import org.jspecify.annotations.Nullable;

/** An empty top-level X11 window, on a connection of its own. One thread at a time. */
final class X11Frame implements AutoCloseable {
    private static final int CLIENT_MESSAGE = 33;
    private static final int EVENT_INTS = 48;
    private static final long FIXED_SIZE = 16 | 32;
    private static final int HINT_INTS = 20;

    final long id;
    private final Pointer display;

    X11Frame(String title) {
        try {
            Natives.bind(X11Frame.class, "libX11.so.6", "libx11-6");
        } catch (UnsatisfiedLinkError e) {
            throw new HostException(Reason.NO_UI, String.valueOf(e.getMessage()));
        }
        Pointer opened = XOpenDisplay(null);
        if (opened == null) {
            throw new HostException(Reason.NO_UI, "the display does not answer");
        }
        display = opened;
        id = XCreateSimpleWindow(display, XDefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
        Xutf8SetWMProperties(display, id, title, title, null, 0, null, null, null);
        XSetWMProtocols(display, id, new long[] {XInternAtom(display, "WM_DELETE_WINDOW", 0)}, 1);
    }

    /** Gives it a size that the user cannot change. */
    void resize(int width, int height) {
        // XSizeHints is a long of flags, four unused ints, and then the smallest and the largest size.
        int[] hints = new int[HINT_INTS];
        hints[0] = (int) FIXED_SIZE;
        System.arraycopy(new int[] {width, height, width, height}, 0, hints, 6, 4);
        XSetWMNormalHints(display, id, hints);
        XResizeWindow(display, id, Math.max(1, width), Math.max(1, height));
        XSync(display, 0);
    }

    void raise() {
        XMapRaised(display, id);
        XSync(display, 0);
    }

    /** Reads its events. The only message that it has asked for is that of the close button. */
    boolean isAskedToClose() {
        int[] event = new int[EVENT_INTS];
        while (XPending(display) > 0) {
            XNextEvent(display, event);
            if (event[0] == CLIENT_MESSAGE) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void close() {
        XCloseDisplay(display);
    }

    private static native @Nullable Pointer XOpenDisplay(@Nullable String name);

    private static native int XCloseDisplay(Pointer display);

    private static native long XDefaultRootWindow(Pointer display);

    private static native long XCreateSimpleWindow(
            Pointer display,
            long parent,
            int x,
            int y,
            int width,
            int height,
            int borderWidth,
            long border,
            long background);

    private static native void Xutf8SetWMProperties(
            Pointer display,
            long window,
            String name,
            String iconName,
            @Nullable Pointer arguments,
            int argumentCount,
            @Nullable Pointer sizeHints,
            @Nullable Pointer hints,
            @Nullable Pointer classHint);

    private static native long XInternAtom(Pointer display, String name, int onlyIfItExists);

    private static native int XSetWMProtocols(Pointer display, long window, long[] protocols, int count);

    private static native void XSetWMNormalHints(Pointer display, long window, int[] hints);

    private static native int XResizeWindow(Pointer display, long window, int width, int height);

    private static native int XMapRaised(Pointer display, long window);

    private static native int XSync(Pointer display, int discard);

    private static native int XPending(Pointer display);

    private static native int XNextEvent(Pointer display, int[] event);
}

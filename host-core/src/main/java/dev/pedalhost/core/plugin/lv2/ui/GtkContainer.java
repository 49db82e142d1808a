package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A GTK 2 window that embeds a plugin's user interface. */
final class GtkContainer implements UiContainer {
    private static final String GTK_UI = Ui.NAMESPACE + "GtkUI";
    private static final int GTK_WINDOW_TOPLEVEL = 0;

    static {
        Natives.bind(GtkContainer.class, "libgtk-x11-2.0.so.0", "libgtk2.0-0");
    }

    private final Ui ui;
    private final Pointer window;
    private final Pointer box;
    private final Suil.Handler onClose = () -> {
        gtk_main_quit();
        return true; // This keeps the window until the user interface has been cleaned up.
    };
    private BooleanSupplier idleAction = () -> true;

    GtkContainer(Ui ui, String title) throws IOException {
        this.ui = ui;
        gtk_disable_setlocale();
        if (!gtk_init_check(null, null)) {
            throw new IOException("the display " + System.getenv("DISPLAY") + " cannot be opened");
        }
        window = gtk_window_new(GTK_WINDOW_TOPLEVEL);
        box = gtk_event_box_new();
        gtk_container_add(window, box);
        gtk_window_set_title(window, title);
        gtk_window_set_resizable(window, ui.resizable());
        g_signal_connect_data(window, "delete-event", onClose, null, null, 0);
    }

    @Override
    public String containerType() {
        return GTK_UI;
    }

    /** Adds ui:parent and ui:resize. If Suil wraps the user interface, it replaces these features with its own. */
    @Override
    public void addFeatures(UiFeatures features) {
        features.add(Ui.NAMESPACE + "parent", box);
        features.addCallback(Ui.NAMESPACE + "resize", (Suil.Resize) (handle, width, height) -> {
            gtk_window_resize(window, Math.max(1, width), Math.max(1, height));
            return 0;
        });
    }

    @Override
    public void attach(Pointer instance) throws IOException {
        Pointer widget = Suil.suil_instance_get_widget(instance);
        if (widget == null) {
            throw new IOException(ui.uri() + " made no widget");
        }
        gtk_container_add(box, widget);
        if (ui.type().equals(GTK_UI)) { // For other types, Suil's wrapper calls the idle interface.
            idleAction = UiContainer.idleActionOf(instance);
        }
    }

    @Override
    public void show() {
        gtk_widget_show_all(window);
        gtk_window_present(window);
    }

    @Override
    public void run(BooleanSupplier tick) {
        Suil.Handler onTimer = () -> {
            if (!tick.getAsBoolean() || !idleAction.getAsBoolean()) {
                gtk_main_quit();
            }
            return true;
        };
        g_timeout_add(UiProcess.FRAME_MILLIS, onTimer, null);
        try {
            gtk_main();
        } finally {
            Reference.reachabilityFence(onTimer);
        }
    }

    private static native void gtk_disable_setlocale();

    private static native boolean gtk_init_check(@Nullable Pointer count, @Nullable Pointer arguments);

    private static native Pointer gtk_window_new(int type);

    private static native Pointer gtk_event_box_new();

    private static native void gtk_container_add(Pointer container, Pointer widget);

    private static native void gtk_window_set_title(Pointer window, String title);

    private static native void gtk_window_set_resizable(Pointer window, boolean resizable);

    private static native void gtk_window_resize(Pointer window, int width, int height);

    private static native void gtk_window_present(Pointer window);

    private static native void gtk_widget_show_all(Pointer widget);

    private static native void gtk_main();

    private static native void gtk_main_quit();

    private static native int g_timeout_add(int millis, Suil.Handler function, @Nullable Pointer data);

    private static native long g_signal_connect_data(
            Pointer object,
            String signal,
            Suil.Handler handler,
            @Nullable Pointer data,
            @Nullable Pointer destroy,
            int flags);
}

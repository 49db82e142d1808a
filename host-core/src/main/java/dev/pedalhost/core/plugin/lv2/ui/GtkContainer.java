package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A GTK window that embeds a plugin's user interface. GTK 2 and 3 have all the functions used here, but a process can
 * load only one of them.
 */
final class GtkContainer implements UiContainer {
    private static final int GTK_WINDOW_TOPLEVEL = 0;

    private enum Toolkit {
        GTK_2("GtkUI", "libgtk-x11-2.0.so.0", "libgtk2.0-0"),
        GTK_3("Gtk3UI", "libgtk-3.so.0", "libgtk-3-0");

        final String type;
        final String library;
        final String debianPackage;

        Toolkit(String type, String library, String debianPackage) {
            this.type = Ui.NAMESPACE + type;
            this.library = library;
            this.debianPackage = debianPackage;
        }

        Toolkit bind() {
            Natives.bind(GtkContainer.class, library, debianPackage);
            return this;
        }
    }

    /** Whether an earlier window of this process has started GTK. */
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private final Ui ui;
    private final Toolkit toolkit;
    private final Pointer window;
    private final Pointer box;
    private final Suil.Handler onClose = () -> {
        gtk_main_quit();
        return true; // This keeps the window until the user interface has been cleaned up.
    };
    private @Nullable GtkFileChooser chooser;
    private BooleanSupplier idleAction = () -> true;

    GtkContainer(Ui ui, String title) throws IOException {
        this.ui = ui;
        // GTK 3 would prefer Wayland, where it cannot embed an X11 window.
        Natives.setenv("GDK_BACKEND", "x11", 1);
        toolkit = bindToolkitFor(ui);
        if (!STARTED.getAndSet(true)) {
            gtk_disable_setlocale();
        }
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

    /**
     * Binds the toolkit that the user interface is written for. An X11 one gets GTK 3, or GTK 2 where only that is
     * installed and Suil still has a wrapper for it, which Debian 13's has not.
     */
    private static Toolkit bindToolkitFor(Ui ui) {
        for (Toolkit own : Toolkit.values()) {
            if (own.type.equals(ui.type())) {
                return own.bind();
            }
        }
        try {
            return Toolkit.GTK_3.bind();
        } catch (UnsatisfiedLinkError missing) {
            if (!Suil.hasWrapper("x11_in_gtk2")) {
                throw missing;
            }
            return Toolkit.GTK_2.bind();
        }
    }

    @Override
    public String containerType() {
        return toolkit.type;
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
        if (ui.type().equals(toolkit.type)) { // For other types, Suil's wrapper calls the idle interface.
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
        int timer = g_timeout_add(UiProcess.FRAME_MILLIS, onTimer, null);
        try {
            gtk_main();
        } finally {
            g_source_remove(timer);
            Reference.reachabilityFence(onTimer);
        }
    }

    @Override
    public void remove(Pointer instance) {
        if (chooser != null) {
            chooser.dismiss();
        }
        gtk_widget_destroy(window);
        gdk_flush();
    }

    @Override
    public boolean askForFile(Consumer<String> onChosen) {
        chooser = chooser == null ? new GtkFileChooser(toolkit.library, window) : chooser;
        chooser.ask(onChosen);
        return true;
    }

    private static native void gtk_widget_destroy(Pointer widget);

    private static native void gdk_flush();

    private static native boolean g_source_remove(int source);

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

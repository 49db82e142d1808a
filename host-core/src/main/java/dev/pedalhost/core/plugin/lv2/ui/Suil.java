package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Callback;
import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Binds the functions of Suil, and declares the types of the callbacks that a user interface calls. */
final class Suil {
    private static final int SUIL_ARG_NONE = 0;

    private static final Function INIT =
            Natives.bind(Suil.class, "libsuil-0.so.0", "libsuil-0-0").getFunction("suil_init");

    static {
        INIT.invokeVoid(new Object[] {null, null, SUIL_ARG_NONE});
    }

    private Suil() {}

    /** Returns whether a wrapper is installed. {@code suil_ui_supported} also claims those that were not built. */
    static boolean hasWrapper(String name) {
        return Files.exists(Path.of(Natives.folderOf(INIT), "suil-0", "libsuil_" + name + ".so"));
    }

    interface Write extends Callback {
        void invoke(Pointer controller, int port, int size, int protocol, @Nullable Pointer data);
    }

    /** Looks up a port's index by its symbol, or a URID by its URI. */
    interface Lookup extends Callback {
        int invoke(@Nullable Pointer handle, String name);
    }

    interface Unmap extends Callback {
        @Nullable
        Pointer invoke(@Nullable Pointer handle, int urid);
    }

    interface Subscribe extends Callback {
        int invoke(Pointer controller, int port, int protocol, @Nullable Pointer features);
    }

    interface Touch extends Callback {
        void invoke(Pointer controller, int port, byte grabbed);
    }

    interface RequestValue extends Callback {
        int invoke(@Nullable Pointer handle, int key, int type);
    }

    interface Resize extends Callback {
        int invoke(@Nullable Pointer handle, int width, int height);
    }

    /**
     * A callback that ignores its arguments. It also serves for GTK's timers and signals, whose arguments are not
     * needed here.
     */
    interface Handler extends Callback {
        boolean invoke();
    }

    static native Pointer suil_host_new(Write write, Lookup index, Subscribe subscribe, Subscribe unsubscribe);

    static native void suil_host_set_touch_func(Pointer host, Touch touch);

    static native @Nullable Pointer suil_instance_new(
            Pointer host,
            Pointer controller,
            @Nullable String container,
            String plugin,
            String ui,
            String type,
            String bundle,
            String binary,
            Pointer features);

    static native void suil_instance_free(Pointer instance);

    static native Pointer suil_instance_get_handle(Pointer instance);

    static native @Nullable Pointer suil_instance_get_widget(Pointer instance);

    static native void suil_instance_port_event(Pointer instance, int port, int size, int protocol, Pointer data);

    static native @Nullable Pointer suil_instance_extension_data(Pointer instance, String uri);
}

package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts a user interface on the screen. Only the main thread of the window's process may use it. */
interface UiContainer {
    /** Returns the LV2 class of the widget that embeds the user interface, or null if it is not embedded. */
    @Nullable
    String containerType();

    void addFeatures(UiFeatures features);

    void attach(Pointer instance) throws IOException;

    void show();

    /** Takes the window off the screen, for a process that outlives it. */
    void remove(Pointer instance);

    /** Lets the user choose a file, without waiting for that. Returns false if it has no way to. */
    default boolean askForFile(Consumer<String> onChosen) {
        return false;
    }

    /** Calls {@code tick} once per display frame, until it returns false or the user closes the window. */
    void run(BooleanSupplier tick);

    /**
     * Returns an action that calls the user interface's idle function, if it has one. The action returns false if the
     * interface asks to be closed.
     */
    static BooleanSupplier idleActionOf(Pointer instance) {
        Function idle = Structs.function(
                Suil.suil_instance_extension_data(instance, Ui.NAMESPACE + "idleInterface"),
                Lv2Structs.IDLE_INTERFACE_IDLE);
        return () -> idle == null || idle.invokeInt(new Object[] {Suil.suil_instance_get_handle(instance)}) == 0;
    }
}

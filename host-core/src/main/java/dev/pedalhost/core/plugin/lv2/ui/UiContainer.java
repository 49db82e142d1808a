package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What puts a user interface on the screen. Thread: the process's main one. */
interface UiContainer {
    /** The LV2 class of what is to hold it, if anything is. */
    @Nullable
    String containerType();

    void addFeatures(UiFeatures features);

    void attach(Pointer instance) throws IOException;

    void show();

    /** Calls {@code tick} at every frame, until that returns false or the user closes the window. */
    void run(BooleanSupplier tick);

    /** Lets it do its periodic work, if it has any. False if it asks to be closed. */
    static BooleanSupplier idleActionOf(Pointer instance) {
        Function idle = Structs.function(
                Suil.suil_instance_extension_data(instance, Ui.NAMESPACE + "idleInterface"),
                Lv2Structs.IDLE_INTERFACE_IDLE);
        return () -> idle == null || idle.invokeInt(new Object[] {Suil.suil_instance_get_handle(instance)}) == 0;
    }
}

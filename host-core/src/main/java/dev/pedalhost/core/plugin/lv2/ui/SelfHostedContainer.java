package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a user interface that opens its own window, and so needs no toolkit from the host. */
final class SelfHostedContainer implements UiContainer {
    // The fields of KXStudio's LV2_External_UI_Widget, counted in pointers.
    private static final int EXTERNAL_WIDGET_RUN = 0;
    private static final int EXTERNAL_WIDGET_SHOW = 1;
    private static final int EXTERNAL_WIDGET_HIDE = 2;

    private final Ui ui;
    private final String title;
    private Runnable showAction = () -> {};
    private BooleanSupplier idleAction = () -> true;
    private volatile boolean closed;

    SelfHostedContainer(Ui ui, String title) {
        this.ui = ui;
        this.title = title;
    }

    @Override
    public @Nullable String containerType() {
        return null;
    }

    @Override
    public void addFeatures(UiFeatures features) {
        Pointer onClose = features.keep((Suil.Handler) () -> closed = true);
        Memory host = Structs.of(onClose, Natives.strdup(title));
        features.add(Ui.EXTERNAL + "Host", host);
        features.add(Ui.NAMESPACE + "external", host);
    }

    @Override
    public void attach(Pointer instance) throws IOException {
        if (ui.style() == Ui.Style.EXTERNAL_WIDGET) {
            Pointer widget = Suil.suil_instance_get_widget(instance);
            Function run = require(widget, EXTERNAL_WIDGET_RUN);
            Function show = require(widget, EXTERNAL_WIDGET_SHOW);
            showAction = () -> show.invokeVoid(new Object[] {widget});
            idleAction = () -> {
                run.invokeVoid(new Object[] {widget});
                return !closed;
            };
        } else {
            Function show = require(
                    Suil.suil_instance_extension_data(instance, Ui.NAMESPACE + "showInterface"),
                    Lv2Structs.SHOW_INTERFACE_SHOW);
            showAction = () -> closed = show.invokeInt(new Object[] {Suil.suil_instance_get_handle(instance)}) != 0;
            idleAction = UiContainer.idleActionOf(instance);
        }
    }

    private Function require(@Nullable Pointer struct, int field) throws IOException {
        Function function = Structs.function(struct, field);
        if (function == null) {
            throw new IOException(ui.uri() + " has no way to be shown");
        }
        return function;
    }

    @Override
    public void show() {
        showAction.run();
    }

    @Override
    public void remove(Pointer instance) {
        boolean external = ui.style() == Ui.Style.EXTERNAL_WIDGET;
        Pointer target = external ? Suil.suil_instance_get_widget(instance) : Suil.suil_instance_get_handle(instance);
        Function hide = external
                ? Structs.function(target, EXTERNAL_WIDGET_HIDE)
                : Structs.function(
                        Suil.suil_instance_extension_data(instance, Ui.NAMESPACE + "showInterface"),
                        Lv2Structs.SHOW_INTERFACE_HIDE);
        if (hide != null && !closed) {
            hide.invokeVoid(new Object[] {target});
        }
    }

    @Override
    public void run(BooleanSupplier tick) {
        while (tick.getAsBoolean() && !closed && idleAction.getAsBoolean()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(UiProcess.FRAME_MILLIS));
        }
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Structs;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Saves and restores one instance's state through lilv.
 *
 * <p>lilv is given a stand-in for the instance. That keeps the plugin's error status, which lilv drops; gives the plugin
 * the host's own path features; and keeps lilv from calling extension_data while the plugin runs, which LV2 forbids.
 */
final class StateAccess {
    private static final int POD_AND_PORTABLE = 3;
    private static final int MISSING_PROPERTY = 5;

    interface ExtensionData extends Callback {
        @Nullable
        Pointer invoke(Pointer uri);
    }

    interface Transfer extends Callback {
        int invoke(Pointer instance, Pointer function, Pointer state, int flags, @Nullable Pointer lilvFeatures);
    }

    private final Description description;
    private final Pointer plugin;
    private final @Nullable Pointer stateInterface;
    private final FeatureList features;
    private final PathFeatures paths;
    private int status;

    StateAccess(
            Description description,
            Pointer plugin,
            @Nullable Pointer stateInterface,
            FeatureList features,
            PathFeatures paths) {
        this.description = description;
        this.plugin = plugin;
        this.stateInterface = stateInterface;
        this.features = features;
        this.paths = paths;
    }

    boolean exists() {
        return stateInterface != null;
    }

    /** With {@code values} the state holds the controls too. With a folder its paths are relative to that. */
    Lv2State capture(@Nullable StateFolder folder, @Nullable Map<String, Float> values) {
        Memory value = new Memory(Float.BYTES);
        Lilv.ValueGetter getter = values == null
                ? null
                : (symbol, unused, size, type) -> {
                    Float number = values.get(symbol);
                    size.setInt(0, Float.BYTES);
                    type.setInt(0, Urids.of(Uris.ATOM + "Float"));
                    value.setFloat(0, number == null ? 0 : number);
                    return number == null ? null : value;
                };
        List<Lv2State> captured = new ArrayList<>();
        withProxy(
                folder,
                instance -> captured.add(new Lv2State(Lilv.lilv_state_new_from_instance(
                        description.plugin(),
                        instance,
                        Urids.MAP,
                        null,
                        null,
                        null,
                        null,
                        getter,
                        null,
                        POD_AND_PORTABLE,
                        null))));
        if (status != 0) {
            captured.get(0).close();
            throw HostException.refused(description.info().uri() + " failed to save its state (error " + status + ")");
        }
        return captured.get(0);
    }

    /** A state may lack properties; the plugin then keeps what it has. */
    void restore(Lv2State state) {
        withProxy(
                state.folder,
                instance -> Lilv.lilv_state_restore(state.borrow(), instance, null, null, POD_AND_PORTABLE, null));
        if (status != 0 && status != MISSING_PROPERTY) {
            throw new HostException(
                    Reason.PRESET_NOT_LOADABLE, description.info().uri() + " refused the state (error " + status + ")");
        }
    }

    private void withProxy(@Nullable StateFolder folder, Consumer<Pointer> lilv) {
        FeatureList offered = features.copy().add(Uris.STATE + "mapPath", paths.mapPath());
        Transfer save = forward(Structs.function(stateInterface, 0), offered);
        Transfer restore = forward(Structs.function(stateInterface, 1), offered);
        Memory proxyInterface =
                Structs.of(CallbackReference.getFunctionPointer(save), CallbackReference.getFunctionPointer(restore));
        ExtensionData extensionData = uri -> proxyInterface;
        Memory descriptor = Structs.of(
                null, null, null, null, null, null, null, CallbackReference.getFunctionPointer(extensionData));
        Memory instance = Structs.of(descriptor, plugin, null);
        status = 0;
        try {
            paths.relativeTo(folder, () -> lilv.accept(instance));
        } finally {
            Reference.reachabilityFence(List.of(offered, save, restore, extensionData, descriptor, instance));
        }
    }

    private Transfer forward(@Nullable Function real, FeatureList offered) {
        return (instance, function, state, flags, lilvFeatures) -> {
            status =
                    real == null ? 0 : real.invokeInt(new Object[] {instance, function, state, flags, offered.array()});
            return 0;
        };
    }
}

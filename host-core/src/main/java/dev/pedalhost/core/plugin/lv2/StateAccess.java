package dev.pedalhost.core.plugin.lv2;

import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.DESCRIPTOR_EXTENSION_DATA;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.DESCRIPTOR_POINTERS;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.INSTANCE_LV2_DESCRIPTOR;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.INSTANCE_LV2_HANDLE;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.INSTANCE_POINTERS;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.STATE_POINTERS;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.STATE_RESTORE;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.STATE_SAVE;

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
 * <p>lilv is given a proxy instead of the real instance, for three reasons. The proxy records the plugin's error
 * status, which lilv drops. It gives the plugin the host's own path features. And it keeps lilv from calling
 * extension_data while the plugin runs, which LV2 forbids.
 */
final class StateAccess {
    private static final int LV2_STATE_IS_POD = 1;
    private static final int LV2_STATE_IS_PORTABLE = 2;
    private static final int LV2_STATE_SUCCESS = 0;
    private static final int LV2_STATE_ERR_NO_PROPERTY = 5;
    private static final int POD_AND_PORTABLE = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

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

    /**
     * Captures the plugin's state. If {@code values} is given, the state includes those control values. If {@code
     * folder} is given, the state's paths are relative to it.
     */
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
        if (status != LV2_STATE_SUCCESS) {
            captured.get(0).close();
            throw HostException.refused(description.info().uri() + " failed to save its state (error " + status + ")");
        }
        return captured.get(0);
    }

    /** Restores a state. A missing property is not an error; the plugin then keeps its current value. */
    void restore(Lv2State state) {
        withProxy(
                state.folder,
                instance -> Lilv.lilv_state_restore(state.borrow(), instance, null, null, POD_AND_PORTABLE, null));
        if (status != LV2_STATE_SUCCESS && status != LV2_STATE_ERR_NO_PROPERTY) {
            throw new HostException(
                    Reason.PRESET_NOT_LOADABLE, description.info().uri() + " refused the state (error " + status + ")");
        }
    }

    private void withProxy(@Nullable StateFolder folder, Consumer<Pointer> lilv) {
        FeatureList offered = features.copy().add(Uris.STATE + "mapPath", paths.mapPath());
        Transfer save = forward(Structs.function(stateInterface, STATE_SAVE), offered);
        Transfer restore = forward(Structs.function(stateInterface, STATE_RESTORE), offered);
        @Nullable Pointer[] functions = new Pointer[STATE_POINTERS];
        functions[STATE_SAVE] = CallbackReference.getFunctionPointer(save);
        functions[STATE_RESTORE] = CallbackReference.getFunctionPointer(restore);
        Memory proxyInterface = Structs.of(functions);
        ExtensionData extensionData = uri -> proxyInterface;
        @Nullable Pointer[] descriptorFields = new Pointer[DESCRIPTOR_POINTERS];
        descriptorFields[DESCRIPTOR_EXTENSION_DATA] = CallbackReference.getFunctionPointer(extensionData);
        Memory descriptor = Structs.of(descriptorFields);
        @Nullable Pointer[] instanceFields = new Pointer[INSTANCE_POINTERS];
        instanceFields[INSTANCE_LV2_DESCRIPTOR] = descriptor;
        instanceFields[INSTANCE_LV2_HANDLE] = plugin;
        Memory instance = Structs.of(instanceFields);
        status = LV2_STATE_SUCCESS;
        try {
            paths.relativeTo(folder, () -> lilv.accept(instance));
        } finally {
            Reference.reachabilityFence(List.of(offered, save, restore, extensionData, descriptor, instance));
        }
    }

    private Transfer forward(@Nullable Function real, FeatureList offered) {
        return (instance, function, state, flags, lilvFeatures) -> {
            status = real == null
                    ? LV2_STATE_SUCCESS
                    : real.invokeInt(new Object[] {instance, function, state, flags, offered.array()});
            return LV2_STATE_SUCCESS;
        };
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Callback;
import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.lang.ref.Reference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Calls one instance's save and restore. lilv is not used for that, because it drops the plugin's error status. */
final class StateAccess {
    private static final int LV2_STATE_SUCCESS = 0;

    private static final int LV2_STATE_ERR_NO_PROPERTY = 5;

    interface Store extends Callback {
        int invoke(@Nullable Pointer state, int key, @Nullable Pointer value, NativeLong size, int type, int flags);
    }

    interface Retrieve extends Callback {
        @Nullable
        Pointer invoke(
                @Nullable Pointer state,
                int key,
                @Nullable Pointer size,
                @Nullable Pointer type,
                @Nullable Pointer flags);
    }

    private final String uri;
    private final Pointer plugin;
    private final @Nullable Pointer stateInterface;
    private final FeatureList features;
    private final PathFeatures paths;

    StateAccess(
            String uri, Pointer plugin, @Nullable Pointer stateInterface, FeatureList features, PathFeatures paths) {
        this.uri = uri;
        this.plugin = plugin;
        this.stateInterface = stateInterface;
        this.features = features;
        this.paths = paths;
    }

    boolean exists() {
        return stateInterface != null;
    }

    /** Returns what the plugin stores, by key. If {@code folder} is given, the paths are relative to it. */
    Map<String, StateValue> save(@Nullable StateFolder folder) {

        StoredEntries stored = new StoredEntries();
        int status = call(Lv2Structs.STATE_SAVE, stored, folder);
        if (isFailure(status)) {
            throw HostException.refused(uri + " failed to save its state (error " + status + ")");
        }
        return stored.entries(uri);
    }

    void restore(Lv2State state) {
        Map<String, Memory> lent = new HashMap<>();
        Retrieve retrieve = (unused, key, size, type, flags) -> {
            String name = Urids.uri(key);
            StateValue value = state.entries().get(name);
            if (value == null) {
                return null;
            }
            if (size != null) {
                size.setNativeLong(0, new NativeLong(value.size()));
            }
            if (type != null) {
                type.setInt(0, value.type());
            }
            if (flags != null) {
                flags.setInt(0, value.flags());
            }
            return lent.computeIfAbsent(name, absent -> value.toNative());
        };
        int status = call(Lv2Structs.STATE_RESTORE, retrieve, state.folder());
        if (isFailure(status)) {
            throw new HostException(Reason.PRESET_NOT_LOADABLE, uri + " refused the state (error " + status + ")");
        }
    }

    /**
     * A missing property is no failure. From a save it means that there is nothing to save, and from a restore that the
     * plugin keeps its present value.
     */
    private static boolean isFailure(int status) {
        return status != LV2_STATE_SUCCESS && status != LV2_STATE_ERR_NO_PROPERTY;
    }

    private int call(int index, Callback exchange, @Nullable StateFolder folder) {
        Function function = Structs.function(stateInterface, index);
        if (function == null) {
            return LV2_STATE_SUCCESS;
        }
        FeatureList offered = features.copy().add(Uris.STATE + "mapPath", paths.mapPath());
        try {
            // The state's handle is not used, but it is not null either, because a plugin may check that.
            return paths.relativeTo(
                    folder,
                    () -> function.invokeInt(
                            new Object[] {plugin, exchange, plugin, StateValue.POD_AND_PORTABLE, offered.array()}));
        } finally {
            Reference.reachabilityFence(List.of(offered, exchange));
        }
    }
}

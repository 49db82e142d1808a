package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.platform.natives.Structs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds an array of LV2 features, and keeps all the memory that it points to from being garbage collected. */
final class FeatureList {
    private final Map<String, Memory> features = new LinkedHashMap<>();
    private final List<Object> kept = new ArrayList<>();

    FeatureList add(String uri, @Nullable Memory data) {
        features.put(uri, Structs.of(Urids.lasting(uri), data));
        if (data != null) {
            kept.add(data);
        }
        return this;
    }

    /** Adds a feature whose data is a handle followed by pointers to the named kernel functions. */
    FeatureList addKernel(String uri, @Nullable Pointer handle, String... functions) {
        @Nullable Pointer[] fields = new Pointer[functions.length + 1];
        fields[0] = handle;
        for (int i = 0; i < functions.length; i++) {
            fields[i + 1] = KernelApi.function(functions[i]);
        }
        return add(uri, Structs.of(fields));
    }

    /**
     * Returns a copy in which features can be added or replaced. The copy is valid only while this list is reachable.
     */
    FeatureList copy() {
        FeatureList copy = new FeatureList();
        copy.features.putAll(features);
        return copy;
    }

    boolean has(String uri) {
        return features.containsKey(uri);
    }

    /** Returns the features as a NULL-terminated array, which is valid while this list is reachable. */
    Pointer array() {
        Memory array = Structs.of(features.values().toArray(new Pointer[features.size() + 1]));
        kept.add(array);
        return array;
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The store function that a plugin or lilv is given, which copies each entry of a state into Java's memory. */
final class StoredEntries implements StateAccess.Store {
    private static final int LV2_STATE_SUCCESS = 0;
    private static final int LV2_STATE_ERR_UNKNOWN = 1;
    private static final long MAX_VALUE_BYTES = 256 << 20;

    private final Map<String, StateValue> entries = new LinkedHashMap<>();
    private @Nullable String tooLarge;

    @Override
    public int invoke(@Nullable Pointer state, int key, @Nullable Pointer value, NativeLong size, int type, int flags) {
        String name = Urids.uri(key);
        if (name.isEmpty()) {
            return LV2_STATE_ERR_UNKNOWN;
        }
        StateValue copy = copyOf(value, size.longValue(), type, flags);
        if (copy == null) {
            tooLarge = Long.toUnsignedString(size.longValue()) + " bytes for " + name;
            return LV2_STATE_ERR_UNKNOWN;
        }
        entries.putIfAbsent(name, copy);
        return LV2_STATE_SUCCESS;
    }

    private static @Nullable StateValue copyOf(@Nullable Pointer value, long size, int type, int flags) {
        try {
            return size < 0 || size > MAX_VALUE_BYTES ? null : StateValue.copyOf(value, (int) size, type, flags);
        } catch (OutOfMemoryError e) {
            return null; // JNA would only log it, and the state would silently lack the entry.
        }
    }

    /** Returns the entries by key. Throws if one could not be copied, because plugins seldom check for that. */
    Map<String, StateValue> entries(String plugin) {
        if (tooLarge != null) {
            throw HostException.refused(
                    "the state of " + plugin + " has " + tooLarge + ", which the host has no room for");
        }
        return entries;
    }
}

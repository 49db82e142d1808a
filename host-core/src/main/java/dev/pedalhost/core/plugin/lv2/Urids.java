package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The process-wide URID map. It is kept in the kernel because plugins use it on the audio thread. Any thread may use
 * it.
 */
final class Urids {
    static final Memory MAP = Structs.of(null, KernelApi.function("ph_urid_map"));
    static final Memory UNMAP = Structs.of(null, KernelApi.function("ph_urid_unmap"));

    static {
        // This is mapped first to get a small URID, because the old event extension has only 16 bits for it.
        of(Uris.EXT + "midi#MidiEvent");
    }

    private Urids() {}

    static int of(String uri) {
        return KernelLv2.ph_urid_map(null, uri);
    }

    /** Returns the URI of a URID, or the empty string if that URID was never assigned. */
    static String uri(int urid) {
        return Objects.requireNonNullElse(KernelLv2.ph_urid_unmap(null, urid), "");
    }

    /** Returns the URIDs that are keys of a state. {@code retrieve} is lilv's function for reading that state. */
    static List<Integer> keysOf(Pointer retrieve, Pointer state) {
        List<Integer> keys = new ArrayList<>();
        for (int key = 0; (key = KernelLv2.ph_lv2_next_state_key(retrieve, state, key)) != 0; ) {
            keys.add(key);
        }
        return keys;
    }

    /** Returns the URI as a C string that is never freed. */
    static Pointer lasting(String uri) {
        return Lasting.STRINGS.computeIfAbsent(uri, text -> KernelApi.allocated(Natives.strdup(text)));
    }

    private static final class Lasting {
        static final Map<String, Pointer> STRINGS = new ConcurrentHashMap<>();
    }
}

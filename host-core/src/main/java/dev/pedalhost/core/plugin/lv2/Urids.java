package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The process-wide URID map, which lives in the kernel because plugins use it on the audio thread. Any thread. */
final class Urids {
    static final Memory MAP = Structs.of(null, KernelApi.function("ph_urid_map"));
    static final Memory UNMAP = Structs.of(null, KernelApi.function("ph_urid_unmap"));

    static {
        of(Uris.EXT + "midi#MidiEvent"); // early, because the old event extension has 16 bits for it
    }

    private Urids() {}

    static int of(String uri) {
        return KernelLv2.ph_urid_map(null, uri);
    }

    /** Empty for a number that was never given out. */
    static String uri(int urid) {
        return Objects.requireNonNullElse(KernelLv2.ph_urid_unmap(null, urid), "");
    }

    /** The URI as a C string that lasts for ever. */
    static Pointer lasting(String uri) {
        return Lasting.STRINGS.computeIfAbsent(uri, text -> KernelApi.allocated(Natives.strdup(text)));
    }

    private static final class Lasting {
        static final Map<String, Pointer> STRINGS = new ConcurrentHashMap<>();
    }
}

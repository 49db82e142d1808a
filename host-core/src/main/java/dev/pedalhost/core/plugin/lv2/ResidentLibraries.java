package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps the libraries loaded that use GObject. Its types cannot be unregistered, so a library that is loaded a second time
 * hangs when it registers them again, as a-fluidsynth does through libinstpatch.
 */
final class ResidentLibraries {
    private static final int RTLD_LAZY = 1;

    /** JNA closes a library once nothing refers to it. */
    private static final Map<Path, NativeLibrary> KEPT = new ConcurrentHashMap<>();

    private ResidentLibraries() {}

    /** Called while the plugin's library is loaded. Looking a symbol up in it also searches the libraries that it needs. */
    static void keepIfNeeded(Path file) {
        if (KEPT.containsKey(file)) {
            return;
        }
        NativeLibrary library =
                NativeLibrary.getInstance(file.toString(), Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY));
        try {
            library.getFunction("g_type_register_static");
            KEPT.put(file, library);
        } catch (UnsatisfiedLinkError usesNoGObject) {
            library.close();
        }
    }
}

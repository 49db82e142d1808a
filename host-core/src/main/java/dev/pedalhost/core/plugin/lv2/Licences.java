package dev.pedalhost.core.plugin.lv2;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Implements MOD's licence feature, through which a plugin reads the key file for a URI. Plugins may call it from any
 * thread but the audio thread.
 */
final class Licences {
    private static final long MAX_KEY = 5 << 20;
    private static final PathFeatures.TextFunction READ = (unused, uri) -> read(uri);

    static final Memory FEATURE =
            Structs.of(null, CallbackReference.getFunctionPointer(READ), KernelApi.function("ph_lv2_free_text"));

    private Licences() {}

    private static @Nullable Pointer read(@Nullable String uri) {
        String folder = System.getenv("MOD_KEYS_PATH");
        if (folder == null || uri == null) {
            return null;
        }
        try {
            byte[] hash = MessageDigest.getInstance("SHA-1").digest(uri.getBytes(UTF_8));
            Path key = Path.of(folder, HexFormat.of().formatHex(hash));
            return Files.size(key) > MAX_KEY ? null : Natives.strdup(Files.readString(key));
        } catch (IOException | NoSuchAlgorithmException noKey) {
            return null;
        }
    }
}

package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.platform.natives.Natives;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A second load of a library, with its own global variables. The copy is an in-memory file, so it leaves nothing on
 * disk.
 */
public final class LibraryCopy extends Handle {
    private static final int MFD_CLOEXEC = 1;

    static {
        Native.register(LibraryCopy.class, NativeLibrary.getProcess());
    }

    public LibraryCopy(Path file) throws IOException {
        this(file, memfd_create("library", MFD_CLOEXEC));
    }

    private LibraryCopy(Path file, int descriptor) throws IOException {
        super(load(file, descriptor), library -> {
            // The loader identifies a library by its path, which contains the descriptor. So the descriptor stays open,
            // and cannot be reused, for as long as the library stays loaded.
            if (Natives.unload(library, nameOf(descriptor))) {
                close(descriptor);
            }
        });
    }

    private static String nameOf(int descriptor) {
        return "/proc/self/fd/" + descriptor;
    }

    private static Pointer load(Path file, int descriptor) throws IOException {
        try {
            Files.write(Path.of(nameOf(descriptor)), Files.readAllBytes(file), StandardOpenOption.WRITE);
            return Natives.load(nameOf(descriptor));
        } catch (IOException e) {
            close(descriptor);
            throw e;
        }
    }

    private static native int memfd_create(String name, int flags);

    private static native int close(int descriptor);
}

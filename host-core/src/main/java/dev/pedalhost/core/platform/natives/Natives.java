package dev.pedalhost.core.platform.natives;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Loads native libraries, and calls the few functions of the C library that the host needs. */
public final class Natives {
    private static final int LC_NUMERIC = 1;
    private static final int RTLD_NOW = 2;
    private static final int RTLD_GLOBAL = 0x100;
    private static final int RTLD_NOLOAD = 4;
    private static final int AT_FDCWD = -100;
    private static final int RENAME_EXCHANGE = 2;
    private static final int FENV_BYTES = 64;

    static {
        // Under LC_ALL=C, JNA would pass strings as ASCII.
        System.setProperty("jna.encoding", "UTF-8");
        Native.register(Natives.class, NativeLibrary.getProcess());
        // The JVM adopts the user's locale, in which plugins would read "0.5" as 0.
        setlocale(LC_NUMERIC, "C");
    }

    private Natives() {}

    /** Binds the native methods of a class. {@code debianPackage} is what the user is told to install. */
    public static NativeLibrary bind(Class<?> binding, String library, String debianPackage) {
        try {
            NativeLibrary loaded = NativeLibrary.getInstance(library);
            Native.register(binding, loaded);
            return loaded;
        } catch (UnsatisfiedLinkError e) {
            throw new UnsatisfiedLinkError(
                    "cannot load " + library + "; install it (on Debian: " + debianPackage + ")");
        }
    }

    /** Some plugins use FFTW without linking it, and its planner is not thread-safe unless it is told to be. */
    public static void preloadFftw() {
        preload("libfftw3f_threads.so.3", "fftwf_make_planner_thread_safe");
        preload("libfftw3_threads.so.3", "fftw_make_planner_thread_safe");
    }

    private static void preload(String library, String function) {
        Pointer handle = dlopen(library, RTLD_NOW | RTLD_GLOBAL);
        Function entry = handle == null ? null : function(handle, function);
        if (entry != null) {
            entry.invokeVoid(new Object[0]);
        }
    }

    /** Loads a library, with its symbols kept to itself. */
    public static Pointer load(String file) throws IOException {
        Pointer library = keepingFloatMode(() -> dlopen(file, RTLD_NOW));
        if (library == null) {
            throw new IOException(Objects.requireNonNullElse(loadProblem(file, ""), "cannot load " + file));
        }
        return library;
    }

    /** False if the loader keeps it all the same. */
    public static boolean unload(Pointer library, String file) {
        dlclose(library);
        return dlopen(file, RTLD_NOW | RTLD_NOLOAD) == null;
    }

    public static @Nullable Function function(Pointer library, String name) {
        Pointer address = dlsym(library, name);
        return address == null ? null : Function.getFunction(address);
    }

    /** Takes standard output for the caller alone. What libraries print goes to standard error from then on. */
    public static OutputStream takeStandardOutput() throws IOException {
        OutputStream taken = Files.newOutputStream(Path.of("/proc/self/fd/1"), StandardOpenOption.WRITE);
        dup2(2, 1);
        return taken;
    }

    /** Why a library cannot be loaded or has none of the symbols; null if all is well with it. */
    public static @Nullable String loadProblem(String file, String... anyOf) {
        return keepingFloatMode(() -> {
                    Pointer handle = dlopen(file, RTLD_NOW);
                    if (handle == null) {
                        return Optional.of(Objects.requireNonNullElse(dlerror(), "cannot load " + file));
                    }
                    boolean found = Arrays.stream(anyOf).anyMatch(symbol -> dlsym(handle, symbol) != null);
                    dlclose(handle);
                    return found ? Optional.<String>empty() : Optional.of(file + " has no " + anyOf[0]);
                })
                .orElse(null);
    }

    /** Loading some plugins turns on flush-to-zero in the calling thread, which would change Java's arithmetic. */
    public static <T extends @Nullable Object> T keepingFloatMode(Supplier<T> job) {
        byte[] mode = new byte[FENV_BYTES];
        fegetenv(mode);
        try {
            return job.get();
        } finally {
            fesetenv(mode);
        }
    }

    /** The folder of the library that holds this address. */
    public static String folderOf(Pointer function) {
        long[] info = new long[4];
        dladdr(function, info);
        return String.valueOf(Path.of(text(new Pointer(info[0]))).getParent());
    }

    public static String text(Pointer string) {
        return string.getString(0, "UTF-8");
    }

    /** A copy for native code to free. */
    public static native @Nullable Pointer strdup(String text);

    public static native void free(Pointer memory);

    /** Gives freed memory back to the system. */
    public static native int malloc_trim(long keep);

    /** Unlike {@link System#getenv}, it sees what has been set since the start. */
    public static native @Nullable String getenv(String name);

    public static native int setenv(String name, String value, int overwrite);

    private static native @Nullable Pointer setlocale(int category, String locale);

    private static native @Nullable Pointer dlopen(String file, int flags);

    private static native @Nullable Pointer dlsym(Pointer library, String symbol);

    /** Whether a file descriptor is a terminal. */
    public static native boolean isatty(int descriptor);

    /** Swaps two files or folders in one step. False if the file system cannot. */
    public static boolean exchange(Path a, Path b) {
        return renameat2(
                        AT_FDCWD,
                        a.toAbsolutePath().toString(),
                        AT_FDCWD,
                        b.toAbsolutePath().toString(),
                        RENAME_EXCHANGE)
                == 0;
    }

    private static native int renameat2(int fromFolder, String from, int toFolder, String to, int flags);

    private static native int dup2(int from, int to);

    private static native int dladdr(Pointer address, long[] info);

    private static native int dlclose(Pointer library);

    private static native @Nullable String dlerror();

    private static native int fegetenv(byte[] mode);

    private static native int fesetenv(byte[] mode);
}

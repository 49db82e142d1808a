package dev.pedalhost.core.platform.natives;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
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
    private static final int PR_SET_PDEATHSIG = 1;
    private static final int SIGKILL = 9;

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

    /**
     * Loads the libraries that some plugins use without linking them, where they are installed: the C library's vector
     * maths, as Debian 13's Invada plugins do, and FFTW. It also makes FFTW's planner thread-safe.
     */
    public static void preloadForPlugins() {
        dlopen("libmvec.so.1", RTLD_NOW | RTLD_GLOBAL);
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

    /** Loads a shared library without making its symbols visible to other libraries. */
    public static Pointer load(String file) throws IOException {
        Pointer library = keepingFloatMode(() -> dlopen(file, RTLD_NOW));
        if (library == null) {
            throw new IOException(Objects.requireNonNullElse(loadProblem(file, ""), "cannot load " + file));
        }
        return library;
    }

    /** Closes a library. Returns false if the dynamic loader keeps it loaded nevertheless. */
    public static boolean unload(Pointer library, String file) {
        dlclose(library);
        return dlopen(file, RTLD_NOW | RTLD_NOLOAD) == null;
    }

    /** Returns the address of a library's variable, or null if it has none of that name. */
    public static @Nullable Pointer variable(Pointer library, String name) {
        return dlsym(library, name);
    }

    /** Polls files, as the C function does. Each takes two ints: its descriptor, and then the wanted and the found events as shorts. */
    public static native int poll(int[] files, long count, int millis);

    public static @Nullable Function function(Pointer library, String name) {
        Pointer address = dlsym(library, name);
        return address == null ? null : Function.getFunction(address);
    }

    /**
     * Returns a private stream to standard output, and redirects whatever else is printed there, such as by libraries,
     * to standard error.
     */
    public static OutputStream takeStandardOutput() throws IOException {
        OutputStream taken = new FileOutputStream("/proc/self/fd/1", true);
        dup2(2, 1);
        return taken;
    }

    /** Discards all that is printed to standard output and standard error from now on. */
    public static void discardOutput() {
        int writeOnly = 1;
        dup2(open("/dev/null", writeOnly), 1);
        dup2(1, 2);
    }

    /** Returns a private stream from standard input, and leaves nothing there for libraries to read. */
    public static InputStream takeStandardInput() throws IOException {
        InputStream taken = new FileInputStream("/proc/self/fd/0");
        dup2(open("/dev/null", 0), 0);
        return taken;
    }

    /**
     * Puts this process into a session of its own, out of reach of the terminal's signals, and has Linux kill it when the
     * thread that started it ends.
     */
    public static void detachButDieWithParent() {
        setsid();
        prctl(PR_SET_PDEATHSIG, SIGKILL);
    }

    /** Kills a process that leads a session, and all that it has started. */
    public static void killGroup(long leader) {
        kill((int) -leader, SIGKILL);
    }

    /** Runs the libraries' destructors and ends the process. {@link Runtime#halt} would first wait 0.3 s for native calls. */
    public static native void exit(int status);

    /** Ends the process at once. Unlike {@link Runtime#halt}, it runs no library's destructors, which may hang. */
    public static void exitNow(int status) {
        _exit(status);
    }

    /** Returns why a library cannot be loaded or exports none of the given symbols, or null if it is usable. */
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

    /**
     * Runs a job and then restores the thread's floating-point mode. Loading some plugins turns on flush-to-zero in the
     * calling thread, which would change Java's arithmetic.
     */
    public static <T extends @Nullable Object> T keepingFloatMode(Supplier<T> job) {
        byte[] mode = new byte[FENV_BYTES];
        fegetenv(mode);
        try {
            return job.get();
        } finally {
            fesetenv(mode);
        }
    }

    /** Returns the folder of the shared library that contains this function. */
    public static String folderOf(Pointer function) {
        long[] info = new long[4];
        dladdr(function, info);
        return String.valueOf(Path.of(text(new Pointer(info[0]))).getParent());
    }

    public static String text(Pointer string) {
        return string.getString(0, "UTF-8");
    }

    /** Copies a string into native memory, for native code to free. */
    public static native @Nullable Pointer strdup(String text);

    public static native void free(Pointer memory);

    /** Gives freed memory back to the system. */
    public static native int malloc_trim(long keep);

    /** Reads an environment variable. Unlike {@link System#getenv}, it sees changes made since the JVM started. */
    public static native @Nullable String getenv(String name);

    public static native int setenv(String name, String value, int overwrite);

    private static native @Nullable Pointer setlocale(int category, String locale);

    private static native @Nullable Pointer dlopen(String file, int flags);

    private static native @Nullable Pointer dlsym(Pointer library, String symbol);

    /** Returns whether a file descriptor is a terminal. */
    public static native boolean isatty(int descriptor);

    /** Swaps two files or folders atomically. Returns false if the file system cannot do that. */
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

    private static native int open(String path, int flags);

    private static native int setsid();

    private static native int prctl(int option, long value);

    private static native int kill(int process, int signal);

    private static native void _exit(int status);

    private static native int dladdr(Pointer address, long[] info);

    private static native int dlclose(Pointer library);

    private static native @Nullable String dlerror();

    private static native int fegetenv(byte[] mode);

    private static native int fesetenv(byte[] mode);
}

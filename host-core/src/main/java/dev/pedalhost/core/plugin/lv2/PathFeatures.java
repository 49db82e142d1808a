package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Implements state:makePath and state:mapPath for one plugin. Plugins call them from any thread but the audio thread.
 *
 * <p>All plugins share the same three callbacks, which tell the plugins apart by the feature's handle.
 */
final class PathFeatures implements AutoCloseable {
    interface TextFunction extends Callback {
        @Nullable
        Pointer invoke(@Nullable Pointer handle, @Nullable String text);
    }

    @FunctionalInterface
    private interface Mapping {
        String apply(PathFeatures paths, String path) throws IOException;
    }

    /** Stands in for a scratch folder that cannot be made. Nothing can be opened below it, so the plugin fails cleanly. */
    private static final Path NOWHERE = Path.of("/dev/null");

    private static final AtomicLong LAST_HANDLE = new AtomicLong();
    private static final Map<Long, PathFeatures> OPEN = new ConcurrentHashMap<>();
    private static final TextFunction MAKE = callback(PathFeatures::make);
    private static final TextFunction TO_ABSTRACT = callback(PathFeatures::toAbstract);
    private static final TextFunction TO_ABSOLUTE = callback(PathFeatures::toAbsolute);

    static {
        KernelLv2.ph_lv2_set_path_functions(
                CallbackReference.getFunctionPointer(MAKE),
                CallbackReference.getFunctionPointer(TO_ABSTRACT),
                CallbackReference.getFunctionPointer(TO_ABSOLUTE));
    }

    private final long handle = LAST_HANDLE.incrementAndGet();
    private final Supplier<Path> scratch;
    private volatile @Nullable StateFolder folder;

    PathFeatures(Supplier<Path> scratch) {
        this.scratch = scratch;
        OPEN.put(handle, this);
    }

    /**
     * Wraps a mapping as a native callback. A path that cannot be mapped is returned unchanged, because plugins do not
     * expect null.
     */
    private static TextFunction callback(Mapping mapping) {
        return (handle, text) -> {
            PathFeatures paths = OPEN.get(Pointer.nativeValue(handle));
            String path = text == null ? "" : text;
            try {
                return Natives.strdup(paths == null ? path : mapping.apply(paths, path));
            } catch (IOException | InvalidPathException e) {
                return Natives.strdup(path);
            }
        };
    }

    Memory makePath() {
        return Structs.of(new Pointer(handle), KernelApi.function("ph_lv2_make_path"));
    }

    Memory mapPath() {
        return Structs.of(
                new Pointer(handle),
                KernelApi.function("ph_lv2_abstract_path"),
                KernelApi.function("ph_lv2_absolute_path"));
    }

    /**
     * Runs a job during which paths are mapped relative to the folder. At other times, or if the folder is null, paths
     * stay absolute.
     */
    int relativeTo(@Nullable StateFolder stateFolder, IntSupplier job) {
        folder = stateFolder;
        try {
            return job.getAsInt();
        } finally {
            folder = null;
        }
    }

    private Path root() {
        StateFolder present = folder;
        return present == null ? scratchOrNowhere() : present.path();
    }

    private Path scratchOrNowhere() {
        try {
            return scratch.get();
        } catch (HostException e) {
            return NOWHERE;
        }
    }

    /** Returns the name by which a state in that folder is to refer to a file. */
    String adopt(StateFolder target, Path file) throws IOException {
        return target.adopt(file, scratchOrNowhere());
    }

    /** Returns a path for a new file. If its folder cannot be made, the plugin finds that out when it opens the file. */
    private String make(String relative) {
        StateFolder present = folder;
        Path root = root();
        Path path = root.resolve("./" + relative).normalize();
        if (present != null) {
            present.noteMadeByPlugin(path);
        }
        try {
            Files.createDirectories(path.equals(root) || relative.endsWith("/") ? path : AtomicFiles.folderOf(path));
        } catch (IOException reportedByThePlugin) {
            // Returning the relative path instead would have the plugin write into the working folder.
        }
        return path.toString();
    }

    private String toAbstract(String absolute) throws IOException {
        StateFolder present = folder;
        return present == null || absolute.isEmpty() ? absolute : adopt(present, Path.of(absolute));
    }

    private String toAbsolute(String path) throws IOException {
        StateFolder present = folder;
        if (path.isEmpty()) {
            return path;
        }
        // The path may be absolute already, because lilv resolves some itself.
        return (present == null ? root().resolve(path) : present.resolve(path)).toString();
    }

    @Override
    public void close() {
        OPEN.remove(handle);
    }
}

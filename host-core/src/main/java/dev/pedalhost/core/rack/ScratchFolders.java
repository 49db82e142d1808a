package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.InstantiationContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Manages the folders in which plugins keep files of their own while they run. A folder is deleted when its last user
 * lets go of it, which may be an instance of a later host. It is thread-safe.
 */
public final class ScratchFolders {
    /** The number of users of each folder, in all hosts. It is also the lock for all fields here. */
    private static final Map<Path, Integer> USERS = new HashMap<>();

    private final Events events;
    private long pathCount;
    private @Nullable Path chosen;
    private @Nullable Path temporary;

    public ScratchFolders(Events events) {
        this.events = events;
    }

    public void setRoot(Path folder) {
        synchronized (USERS) {
            chosen = folder.toAbsolutePath().normalize();
        }
    }

    /** One instance's folder. It is chosen at first use, and may not exist even then. */
    final class Folder implements Supplier<Path> {
        private final int instance;

        /** The folders that this one is a user of: itself, the temporary folder above it, and any that it had before. */
        private final Set<Path> used = new LinkedHashSet<>();

        private @Nullable Path folder;

        private Folder(int instance) {
            this.instance = instance;
        }

        /** Returns the folder's path. Unless a root was chosen, the folder is private to this process. */
        @Override
        public Path get() {
            synchronized (USERS) {
                Path path = folder != null ? folder : freeChosenFolder();
                if (path == null) {
                    path = freshPath();
                    use(AtomicFiles.folderOf(path));
                }
                use(path);
                folder = path;
                return path;
            }
        }

        /**
         * Returns its usual folder below the chosen root, or null if there is no such root or the folder is in use. Two
         * boards with the same instance numbers overlap during a switch.
         */
        private @Nullable Path freeChosenFolder() {
            Path usual = chosen == null ? null : StateFiles.folderOf(chosen, instance);
            return USERS.containsKey(usual) ? null : usual;
        }

        private void use(Path path) {
            if (used.add(path)) {
                USERS.merge(path, 1, Integer::sum);
            }
        }

        boolean isInUse() {
            synchronized (USERS) {
                return folder != null;
            }
        }

        /** Becomes the same folder as that of an instance that this one's takes over from. */
        void share(Folder other) {
            synchronized (USERS) {
                List.copyOf(other.used).forEach(this::use);
                folder = other.folder != null ? other.folder : folder;
            }
        }

        /**
         * Lets go of the folder. A chosen root may hold other files, so a folder there that was never asked for is
         * deleted only if the plugin had state.
         */
        void release(boolean hadState) {
            synchronized (USERS) {
                Path unasked = folder == null && hadState ? freeChosenFolder() : null;
                if (unasked != null) {
                    use(unasked);
                }
                used.forEach(ScratchFolders.this::letGo);
                used.clear();
            }
        }
    }

    Folder folderFor(int instance) {
        return new Folder(instance);
    }

    /** Returns a path that nothing has used yet, in a folder that lasts as long as the host. */
    private Path freshPath() {
        synchronized (USERS) {
            try {
                if (temporary == null) {
                    temporary = Files.createTempDirectory(InstantiationContext.SCRATCH_PREFIX);
                    USERS.put(temporary, 1);
                }
                return temporary.resolve(String.valueOf(++pathCount));
            } catch (IOException e) {
                throw HostException.cannot("make a scratch folder", e);
            }
        }
    }

    public void close() {
        synchronized (USERS) {
            if (temporary != null) {
                letGo(temporary);
                temporary = null;
            }
        }
    }

    private void letGo(Path folder) {
        if (USERS.computeIfPresent(folder, (path, users) -> users > 1 ? users - 1 : null) != null) {
            return;
        }
        try {
            AtomicFiles.deleteTree(folder);
        } catch (IOException e) {
            events.warn(HostException.cannot("delete " + folder, e).explanation());
        }
    }
}

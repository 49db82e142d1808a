package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.InstantiationContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Manages the folders in which plugins keep files of their own while they run. It is thread-safe. */
public final class ScratchFolders {
    private final Events events;
    private final Set<Path> inUse = new HashSet<>();
    private long pathCount;
    private @Nullable Path chosen;
    private @Nullable Path temporary;

    public ScratchFolders(Events events) {
        this.events = events;
    }

    public synchronized void setRoot(Path folder) {
        chosen = folder.toAbsolutePath().normalize();
    }

    /** One instance's folder. It is chosen at first use, and may not exist even then. */
    final class Folder implements Supplier<Path> {
        private final int instance;
        private @Nullable Path folder;

        private Folder(int instance) {
            this.instance = instance;
        }

        /** Returns the folder's path. Unless a root was chosen, the folder is private to this process. */
        @Override
        public Path get() {
            synchronized (ScratchFolders.this) {
                if (folder == null) {
                    Path usual = chosen == null ? null : StateFiles.folderOf(chosen, instance);
                    // The usual folder may be in use, because two boards with the same instance numbers overlap during
                    // a switch.
                    folder = usual != null && inUse.add(usual)
                            ? usual
                            : temporary().resolve(String.valueOf(++pathCount));
                }
                return folder;
            }
        }

        /**
         * Deletes the folder. A chosen root may hold other files, so a folder there that was never asked for is deleted
         * only if the plugin had state.
         */
        void release(boolean hadState) {
            synchronized (ScratchFolders.this) {
                if (folder != null || (hadState && chosen != null)) {
                    delete(get());
                    inUse.remove(folder);
                }
            }
        }
    }

    Folder folderFor(int instance) {
        return new Folder(instance);
    }

    /** Returns a path that nothing has used yet, in a folder that lasts as long as the host. */
    public synchronized Path freshPath() {
        return temporary().resolve(String.valueOf(++pathCount));
    }

    private Path temporary() {
        try {
            temporary = temporary == null ? Files.createTempDirectory(InstantiationContext.SCRATCH_PREFIX) : temporary;
            return temporary;
        } catch (IOException e) {
            throw HostException.cannot("make a scratch folder", e);
        }
    }

    public synchronized void close() {
        if (temporary != null) {
            delete(temporary);
        }
    }

    private void delete(Path folder) {
        try {
            AtomicFiles.deleteTree(folder);
        } catch (IOException e) {
            events.warn(HostException.cannot("delete " + folder, e).explanation());
        }
    }
}

package dev.pedalhost.rack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.event.Events;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where plugins keep files of their own while they run. Any thread. */
public final class Scratch {
    private final Events events;
    private @Nullable Path chosen;
    private @Nullable Path temporary;

    public Scratch(Events events) {
        this.events = events;
    }

    public synchronized void setRoot(Path folder) {
        chosen = folder.toAbsolutePath().normalize();
    }

    /** It may not exist yet. Unless a root was chosen, it is private to this process. */
    synchronized Path folderOf(int instance) {
        if (chosen == null && temporary == null) {
            try {
                temporary = Files.createTempDirectory("pedalhost-scratch-");
            } catch (IOException e) {
                throw HostException.cannot("make a scratch folder", e);
            }
        }
        return StateFiles.folderOf(requireNonNull(chosen == null ? temporary : chosen), instance);
    }

    /** A chosen root may hold other things, so only a plugin with state is taken to own its folder there. */
    synchronized void clear(int instance, boolean hadState) {
        if (temporary != null) {
            delete(StateFiles.folderOf(temporary, instance));
        }
        if (chosen != null && hadState) {
            delete(StateFiles.folderOf(chosen, instance));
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

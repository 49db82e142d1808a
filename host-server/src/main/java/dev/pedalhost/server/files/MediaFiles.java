package dev.pedalhost.server.files;

import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** Adds, renames and deletes the files in the media folder. They go by their names within it. Any thread. */
public record MediaFiles(UserFolders folders) {
    /** Returns the path for a name. Throws if that is hidden, or leads out of the media folder. */
    public Path pathOf(String name) {
        Path path = Intake.resolve(folders.media(), name);
        if (("/" + name).contains("/.") || !new UserFolders(folders.media(), folders.media()).holds(path)) {
            throw HostException.refused(Words.quoteForMessage(name) + " is hidden, or leads out of the media folder");
        }
        return path;
    }

    /** Copies a file in, and returns its new path. */
    public Path add(Path file) {
        Path draft = AtomicFiles.draftFor(folders.media().resolve("file"));
        try {
            if (!Files.isRegularFile(file)) {
                throw HostException.refused(file + " is no file");
            }
            Files.createDirectories(folders.media());
            Intake.requireRoom(folders.media(), Files.size(file));
            try (InputStream in = Files.newInputStream(file)) {
                Files.copy(in, draft);
                return take(draft, String.valueOf(file.getFileName()));
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw HostException.cannot("copy " + file, e);
        }
    }

    /** Moves a finished draft in under a name, and returns its path. */
    public Path take(Path draft, String name) throws IOException {
        Intake.refuseCode(draft, name);
        FileKinds.requireAsNamed(draft, name);
        return Intake.place(draft, pathOf(name));
    }

    public Path existing(String name) {
        Path file = pathOf(name);
        if (!Files.isRegularFile(file)) {
            throw HostException.refused("the media folder has no file " + Words.quoteForMessage(name));
        }
        return file;
    }

    public void rename(String name, String newName) {
        Path file = existing(name);
        Path target = pathOf(newName);
        try {
            if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
                throw HostException.refused(newName + " exists already");
            }
            Intake.refuseCode(file, newName);
            Files.createDirectories(AtomicFiles.folderOf(target));
            Files.move(file, target);
        } catch (IOException e) {
            throw HostException.cannot("rename " + name, e);
        }
    }

    public void remove(String name) {
        try {
            Files.delete(existing(name));
        } catch (IOException e) {
            throw HostException.cannot("delete " + name, e);
        }
    }
}

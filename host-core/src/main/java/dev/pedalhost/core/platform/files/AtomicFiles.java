package dev.pedalhost.core.platform.files;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Replaces files atomically, by writing a draft beside the target, flushing it to disk and renaming it. */
public final class AtomicFiles {
    private static final AtomicLong SERIAL = new AtomicLong(System.nanoTime());

    private AtomicFiles() {}

    @FunctionalInterface
    public interface Preparation {
        void writeTo(Path draft) throws IOException;
    }

    /** Returns an unused hidden path in the target's folder, at which to write a draft. */
    public static Path draftFor(Path target) {
        return target.toAbsolutePath().resolveSibling(".pedalhost-" + Long.toHexString(SERIAL.incrementAndGet()));
    }

    public static void write(Path target, String text) throws IOException {
        replace(target, draft -> Files.writeString(draft, text, StandardOpenOption.CREATE_NEW));
    }

    /**
     * Atomically replaces a file with the one that {@code preparation} writes. A symbolic link to a file is followed,
     * as an editor would follow it; a device or folder is never replaced.
     */
    public static void replace(Path target, Preparation preparation) throws IOException {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new IOException(target + " is not a plain file");
        }
        Path real = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
        Path draft = draftFor(real);
        if (!Files.isDirectory(folderOf(draft))) {
            throw new NoSuchFileException(folderOf(draft).toString());
        }
        try {
            preparation.writeTo(draft);
            if (Files.exists(real)) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(real));
            }
            publish(draft, real);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Flushes a finished draft to disk and renames it to the target. */
    public static void publish(Path draft, Path target) throws IOException {
        flush(draft);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        flush(folderOf(target));
    }

    public static void flush(Path fileOrFolder) throws IOException {
        boolean interrupted = Thread.interrupted(); // or the channel would close instead of flushing
        try (FileChannel channel = FileChannel.open(fileOrFolder)) {
            channel.force(true);
        } catch (ClosedByInterruptException e) {
            flush(fileOrFolder);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * Copies a file. {@code earlier} may name a previous copy that is about to be deleted; if that still matches the
     * source, it is hard-linked instead.
     */
    public static void copyOrShare(Path source, Path target, @Nullable Path earlier) throws IOException {
        if (earlier != null && isCopyOf(source, earlier)) {
            try {
                Files.createLink(target, earlier);
                return;
            } catch (FileSystemException noHardLinks) {
                // The file system has no hard links (FAT, for example), so the file is copied after all.
            }
        }
        Files.copy(source, target);
        Files.setLastModifiedTime(target, Files.getLastModifiedTime(source));
    }

    /**
     * Returns whether two files have the same size and modification time, both of which {@link #copyOrShare} preserves.
     */
    public static boolean isCopyOf(Path source, Path copy) throws IOException {
        return Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS)
                && Files.size(copy) == Files.size(source)
                && Files.getLastModifiedTime(copy).equals(Files.getLastModifiedTime(source));
    }

    public static Path folderOf(Path file) {
        Path absolute = file.toAbsolutePath();
        return Objects.requireNonNullElse(absolute.getParent(), absolute);
    }

    /** Deletes a file, or a folder with all that it holds. Symbolic links are removed, never followed. */
    public static void deleteTree(Path root) throws IOException {
        if (Files.isDirectory(root, LinkOption.NOFOLLOW_LINKS)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(root)) {
                for (Path child : children) {
                    deleteTree(child);
                }
            }
        }
        Files.deleteIfExists(root);
    }
}

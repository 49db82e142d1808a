package dev.pedalhost.core.platform.files;

import java.io.IOException;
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

/** Each method prepares beside the target, flushes to disk, and renames. */
public final class AtomicFiles {
    private static final AtomicLong SERIAL = new AtomicLong(System.nanoTime());

    private AtomicFiles() {}

    @FunctionalInterface
    public interface Preparation {
        void writeTo(Path draft) throws IOException;
    }

    /** An unused hidden name in the target's folder. */
    public static Path draftFor(Path target) {
        return target.toAbsolutePath().resolveSibling(".pedalhost-" + Long.toHexString(SERIAL.incrementAndGet()));
    }

    public static void write(Path target, String text) throws IOException {
        replace(target, draft -> Files.writeString(draft, text, StandardOpenOption.CREATE_NEW));
    }

    /** A link to a file is followed, as an editor would; a device or folder is never replaced. */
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

    /** Puts a finished file in the target's place. */
    public static void publish(Path draft, Path target) throws IOException {
        flush(draft);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        flush(folderOf(target));
    }

    public static void flush(Path fileOrFolder) throws IOException {
        try (FileChannel channel = FileChannel.open(fileOrFolder)) {
            channel.force(true);
        }
    }

    /** Copies a file. If {@code earlier} is a copy of it that is about to be deleted, that one's storage is taken over. */
    public static void copyOrShare(Path source, Path target, @Nullable Path earlier) throws IOException {
        if (earlier != null && isCopyOf(source, earlier)) {
            try {
                Files.createLink(target, earlier);
                return;
            } catch (FileSystemException noHardLinks) {
                // As on FAT.
            }
        }
        Files.copy(source, target);
        Files.setLastModifiedTime(target, Files.getLastModifiedTime(source));
    }

    /** By size and time, which {@link #copyOrShare} keeps. */
    public static boolean isCopyOf(Path source, Path copy) throws IOException {
        return Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS)
                && Files.size(copy) == Files.size(source)
                && Files.getLastModifiedTime(copy).equals(Files.getLastModifiedTime(source));
    }

    public static Path folderOf(Path file) {
        Path absolute = file.toAbsolutePath();
        return Objects.requireNonNullElse(absolute.getParent(), absolute);
    }

    /** Links are removed, never followed. */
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

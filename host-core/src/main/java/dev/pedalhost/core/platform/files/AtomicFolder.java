package dev.pedalhost.core.platform.files;

import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Replaces a whole folder so that a kill, a power cut or a full disk leaves the old one or the new one. */
public final class AtomicFolder {
    private final Path target;
    private final Path draft;
    private final Path previous;

    /** Swaps two folders atomically. {@code swap} returns false if the file system cannot do that. */
    @FunctionalInterface
    public interface Exchange {
        boolean swap(Path a, Path b);
    }

    public AtomicFolder(Path folder) {
        Path real = folder.toAbsolutePath().normalize();
        try {
            real = Files.exists(real) ? real.toRealPath() : real;
        } catch (IOException e) {
            throw HostException.cannot("find " + folder, e);
        }
        target = real;
        draft = real.resolveSibling("." + real.getFileName() + ".saving");
        previous = real.resolveSibling("." + real.getFileName() + ".previous");
    }

    public Path path() {
        return target;
    }

    /**
     * Restores the old folder if an earlier replacement was killed half-way. That can happen on a file system without
     * an atomic exchange, where the old folder has another name for a moment.
     */
    public void recover() throws IOException {
        if (!Files.exists(target) && Files.isDirectory(previous, LinkOption.NOFOLLOW_LINKS)) {
            Files.move(previous, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /**
     * Replaces the folder with the one that {@code preparation} writes, carrying over the old entries whose names
     * {@code keep} accepts. Only one writer may do this at a time.
     */
    public void replace(AtomicFiles.Preparation preparation, Predicate<String> keep, Exchange exchange)
            throws IOException {
        recover();
        // Remove whatever an interrupted replacement left behind.
        AtomicFiles.deleteTree(draft);
        AtomicFiles.deleteTree(previous);
        if (!Files.isDirectory(AtomicFiles.folderOf(target))) {
            throw new NoSuchFileException(AtomicFiles.folderOf(target).toString());
        }
        try {
            preparation.writeTo(Files.createDirectory(draft));
            if (Files.exists(target)) {
                carryOver(target, draft, keep);
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
            }
            flushTree(draft);
            swapIn(exchange);
            AtomicFiles.flush(AtomicFiles.folderOf(target));
        } finally {
            recover();
            AtomicFiles.deleteTree(draft);
            AtomicFiles.deleteTree(previous);
        }
    }

    private void swapIn(Exchange exchange) throws IOException {
        if (Files.exists(target)) {
            if (exchange.swap(draft, target)) {
                return;
            }
            Files.move(target, previous, StandardCopyOption.ATOMIC_MOVE);
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }

    public static void carryOver(Path from, Path to, Predicate<String> keep) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(from)) {
            for (Path entry : entries) {
                Path copy = to.resolve(entry.getFileName());
                if (!keep.test(String.valueOf(entry.getFileName())) || Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
                    continue;
                }
                if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                    carryOver(entry, Files.createDirectory(copy), name -> true);
                } else if (Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS)) {
                    AtomicFiles.copyOrShare(entry, copy, entry);
                } else {
                    Files.copy(entry, copy, LinkOption.NOFOLLOW_LINKS);
                }
            }
        }
    }

    private static void flushTree(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path entry : all.toList()) {
                if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                        || Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS)) {
                    AtomicFiles.flush(entry);
                }
            }
        }
    }
}

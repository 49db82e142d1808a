package dev.pedalhost.core.rack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The saved state of a plugin that is not running, as its folder was when it was read. It stays whole if that folder is
 * replaced or deleted, and needs no room on any disk: small files are in memory, and large ones are held open. The
 * garbage collector closes those, because the state may pass from host to host.
 */
final class HeldFolder implements Plugin.State {
    private static final int MAX_BYTES_IN_MEMORY = 4 << 20;

    /** Files beyond this many are only remembered by their path, so that the process keeps descriptors to work with. */
    private static final int MAX_OPEN_FILES = 256;

    private record HeldFile(long size, FileTime modified, AtomicFiles.Preparation contents) {
        boolean isAt(Path file) throws IOException {
            return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                    && Files.size(file) == size
                    && Files.getLastModifiedTime(file).equals(modified);
        }
    }

    private final Path origin;
    private final List<Path> folders = new ArrayList<>();
    private final Map<Path, HeldFile> files = new LinkedHashMap<>();
    private final Map<Path, Path> links = new LinkedHashMap<>();
    private long bytesInMemory;
    private int openFiles;

    HeldFolder(Path folder) {
        try {
            origin = folder.toRealPath();
            try (Stream<Path> entries = Files.walk(origin)) {
                for (Path entry : entries.toList()) {
                    hold(entry, origin.relativize(entry));
                }
            }
        } catch (IOException e) {
            throw HostException.cannot("read " + folder, e);
        } catch (UncheckedIOException e) {
            throw HostException.cannot("read " + folder, requireNonNull(e.getCause()));
        }
    }

    private void hold(Path entry, Path name) throws IOException {
        if (Files.isSymbolicLink(entry)) {
            // A link that leaves the folder becomes absolute, so that it holds wherever the folder is written.
            Path written = Files.readSymbolicLink(entry);
            Path target = entry.resolveSibling(written).normalize();
            links.put(name, target.startsWith(origin) ? written : target);
        } else if (Files.isDirectory(entry)) {
            folders.add(name);
        } else if (Files.isRegularFile(entry)) {
            files.put(name, new HeldFile(Files.size(entry), Files.getLastModifiedTime(entry), contentsOf(entry)));
        }
    }

    private AtomicFiles.Preparation contentsOf(Path file) throws IOException {
        if (bytesInMemory + Files.size(file) <= MAX_BYTES_IN_MEMORY) {
            byte[] bytes = Files.readAllBytes(file);
            bytesInMemory += bytes.length;
            return target -> Files.write(target, bytes);
        }
        if (++openFiles > MAX_OPEN_FILES) {
            return target -> Files.copy(file, target);
        }
        // This is no channel, because an interrupt would close that.
        RandomAccessFile open = new RandomAccessFile(file.toFile(), "r");
        return target -> copy(open, target);
    }

    private synchronized void copy(RandomAccessFile source, Path target) throws IOException {
        source.seek(0);
        byte[] buffer = new byte[1 << 16];
        try (OutputStream out = Files.newOutputStream(target)) {
            for (int count; (count = source.read(buffer)) > 0; ) {
                out.write(buffer, 0, count);
            }
        }
    }

    @Override
    public Map<String, Float> values() {
        return Map.of();
    }

    /** Returns a folder that holds the state: its own if that is unchanged, and otherwise a new one at {@code spare}. */
    Path onDisk(Supplier<Path> spare) {
        try {
            for (Map.Entry<Path, HeldFile> file : files.entrySet()) {
                if (!file.getValue().isAt(origin.resolve(file.getKey()))) {
                    Path folder = spare.get();
                    writeTo(folder, folder);
                    return folder;
                }
            }
            return origin;
        } catch (IOException e) {
            throw HostException.cannot("read " + origin, e);
        }
    }

    /** Writes the state into a folder. Files that {@code replaced} has already are shared with that, not copied. */
    void writeTo(Path folder, Path replaced) {
        try {
            for (Path name : folders) {
                Files.createDirectories(folder.resolve(name));
            }
            for (Map.Entry<Path, HeldFile> file : files.entrySet()) {
                write(file.getValue(), folder.resolve(file.getKey()), replaced.resolve(file.getKey()));
            }
            for (Map.Entry<Path, Path> link : links.entrySet()) {
                Path target = folder.resolve(link.getKey());
                Path draft = Files.createSymbolicLink(AtomicFiles.draftFor(target), link.getValue());
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw HostException.cannot("write " + folder, e);
        }
    }

    private static void write(HeldFile file, Path target, Path earlier) throws IOException {
        if (file.isAt(target)) {
            return;
        }
        Path draft = AtomicFiles.draftFor(target);
        try {
            if (file.isAt(earlier)) {
                AtomicFiles.copyOrShare(earlier, draft, earlier);
            } else {
                file.contents().writeTo(draft);
                Files.setLastModifiedTime(draft, file.modified());
            }
            AtomicFiles.publish(draft, target);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}

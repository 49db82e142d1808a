package dev.pedalhost.server.files;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** Unpacks one zip or tar file into an empty folder, within limits. It makes no links, and takes no code. */
final class Unpacker {
    static final long MAX_BYTES = 4L << 30;
    static final int MAX_ENTRIES = 20_000;

    private static final int BLOCK_BYTES = 1 << 20;

    private final Path folder;
    private final long maxBytes;
    private final Consumer<String> notes;
    private final byte[] block = new byte[BLOCK_BYTES];
    private long bytes;
    private int entries;

    Unpacker(Path folder, long maxBytes, Consumer<String> notes) {
        this.folder = folder;
        this.maxBytes = maxBytes;
        this.notes = notes;
    }

    void unpack(Path archive) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(archive))) {
            in.mark(BLOCK_BYTES);
            byte[] start = in.readNBytes(512);
            in.reset();
            if (start.length > 1 && start[0] == 'P' && start[1] == 'K') {
                unpackZip(archive);
            } else if (GzipCompressorInputStream.matches(start, start.length)) {
                unpackTar(new GZIPInputStream(in));
            } else if (TarArchiveInputStream.matches(start, start.length)) {
                unpackTar(in);
            } else {
                throw HostException.refused("that is no zip or tar file");
            }
        } catch (IllegalArgumentException e) {
            throw new IOException("the archive is damaged", e);
        }
    }

    private void unpackZip(Path archive) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (Iterator<? extends ZipEntry> each = zip.stream().iterator(); each.hasNext(); ) {
                ZipEntry entry = each.next();
                count();
                if (!entry.isDirectory()) {
                    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                        if (write(entry.getName(), in) && in.getChecksum().getValue() != entry.getCrc()) {
                            throw new IOException(entry.getName() + " is damaged");
                        }
                    }
                }
            }
        }
    }

    private void unpackTar(InputStream in) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
        for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
            count();
            if (entry.isSymbolicLink() || entry.isLink()) {
                notes.accept("left out: " + entry.getName() + ", which is a link");
            } else if (entry.isFile()) {
                write(entry.getName(), tar);
            }
        }
    }

    private void count() {
        if (++entries > MAX_ENTRIES) {
            throw new HostException(Reason.FULL, "an archive may have " + MAX_ENTRIES + " entries at most");
        }
    }

    /** Writes a file, and returns false if it is one of those that macOS adds. */
    private boolean write(String name, InputStream in) throws IOException {
        if (name.matches("(?s)(.*/)?(__MACOSX/.*|\\._[^/]*|\\.DS_Store)")) {
            return false;
        }
        Path file = Intake.resolve(folder, name.replaceFirst("^(\\./)+", ""));
        Files.createDirectories(AtomicFiles.folderOf(file));
        try (OutputStream out = Files.newOutputStream(file)) {
            // Sizes are counted and not read from the archive, which may lie about them.
            for (int count; (count = in.readNBytes(block, 0, block.length)) > 0; ) {
                bytes += count;
                if (bytes > maxBytes) {
                    throw new HostException(
                            Reason.FULL, "an archive may unpack to " + (maxBytes >> 20) + " MiB at most");
                }
                Intake.requireRoom(folder, count);
                out.write(block, 0, count);
            }
        }
        Intake.refuseCode(file, name);
        AtomicFiles.flush(file);
        return true;
    }
}

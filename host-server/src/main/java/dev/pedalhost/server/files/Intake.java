package dev.pedalhost.server.files;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The rules for files that come from outside: their names, their sizes, and that they are no code. */
public final class Intake {
    /** The size of the largest file or archive that is taken. */
    public static final long MAX_FILE_BYTES = 1L << 30;

    /** This much of the disk stays free, so that boards can still be saved. */
    private static final long RESERVE_BYTES = 64L << 20;

    private static final int MAX_DEPTH = 12;
    private static final int MAX_NAME_BYTES = 200;

    private Intake() {}

    /** Returns the path of a name within a folder. Throws if the name could lead anywhere else. */
    static Path resolve(Path folder, String name) {
        List<String> steps = List.of(name.split("/", -1));
        boolean plain = steps.size() <= MAX_DEPTH
                && name.chars().noneMatch(Character::isISOControl)
                && steps.stream()
                        .noneMatch(step -> step.matches("\\.{0,2}")
                                || step.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES);
        try {
            if (plain) {
                return folder.resolve(name);
            }
        } catch (InvalidPathException e) {
            // It is refused below, like any other bad name.
        }
        throw HostException.refused(Words.quoteForMessage(name) + " is no plain name within its folder");
    }

    /** Throws if a file is a program or a library, by its name or by its first bytes. */
    static void refuseCode(Path file, String name) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
            if (start.equals("\177ELF") || start.startsWith("#!/") || name.matches("(?is).*\\.(so|clap|jar)")) {
                throw HostException.refused(name + " is a program or a library, which cannot be installed in this way");
            }
        }
    }

    /** Throws unless a file of this size may be written into a folder. */
    public static void requireRoom(Path folder, long bytes) throws IOException {
        if (bytes > MAX_FILE_BYTES) {
            throw new HostException(Reason.FULL, "a file may have " + (MAX_FILE_BYTES >> 20) + " MiB at most");
        }
        if (Files.getFileStore(folder).getUsableSpace() - bytes < RESERVE_BYTES) {
            throw new HostException(Reason.FULL, "the disk has no room for that");
        }
    }

    /**
     * Moves a file or a folder to a path, and returns where it is then. Nothing is overwritten: if another has that name, it
     * gets a number, unless that other one holds the same.
     */
    static synchronized Path place(Path draft, Path wanted) throws IOException {
        boolean isFile = Files.isRegularFile(draft);
        String name = String.valueOf(wanted.getFileName());
        int end = isFile && name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        Path target = wanted;
        for (int number = 2; Files.exists(target, LinkOption.NOFOLLOW_LINKS); number++) {
            if (isEqual(draft, target)) {
                return target;
            }
            target = wanted.resolveSibling(name.substring(0, end) + " " + number + name.substring(end));
        }
        Files.createDirectories(AtomicFiles.folderOf(target));
        try {
            AtomicFiles.publish(draft, target);
        } catch (AtomicMoveNotSupportedException otherDisk) {
            AtomicFiles.replace(target, copy -> Files.copy(draft, copy));
        }
        return target;
    }

    /** Returns whether a path holds all that a file or a folder does. */
    private static boolean isEqual(Path draft, Path other) throws IOException {
        try (Stream<Path> entries = Files.walk(draft)) {
            for (Path file : entries.filter(Files::isRegularFile).toList()) {
                Path same = other.resolve(draft.relativize(file));
                if (!Files.isRegularFile(same) || Files.mismatch(file, same) >= 0) {
                    return false;
                }
            }
            return true;
        }
    }
}

package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.setting.BoardReader;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder of a board: {@code board.txt}, a folder {@code effect-N} for each plugin that has state, and one for the files of snapshots. */
public final class BoardFolder {
    public static final int FORMAT = 1;

    public static final String SCRIPT = "board.txt";

    private static final String HEADER = "# pedalhost board, format ";
    private static final Pattern VERSION =
            Pattern.compile("\\s*#\\s*pedalhost board,? format (\\d{1,9})\\b.*", Pattern.CASE_INSENSITIVE);

    /** The lock that all saves of this process hold, since two saves to one folder would share a draft. */
    private static final Object SAVING = new Object();

    private final AtomicFolder folder;

    /** Writes plugin state into a draft of the folder, and returns the lines of the board. */
    @FunctionalInterface
    public interface Contents {
        List<String> writeTo(Path draft) throws IOException;
    }

    public BoardFolder(Path path) {
        folder = new AtomicFolder(path);
    }

    public Path path() {
        return folder.path();
    }

    public boolean holdsBoard() {
        return Files.isRegularFile(script());
    }

    private Path script() {
        try {
            if (!Files.exists(path())) {
                synchronized (SAVING) {
                    folder.recover();
                }
            }
        } catch (IOException e) {
            throw HostException.cannot("recover " + path() + " from a save that was cut short", e);
        }
        return path().resolve(SCRIPT);
    }

    private static boolean isOfPlugins(String name) {
        return name.matches("effect-\\d+") || name.equals(Board.PropertyEntry.FOLDER);
    }

    /** Reads the board. Throws if there is none, or if its format is newer than this program. */
    public Board read() {
        return read(line -> line);
    }

    /** Reads the board with each line changed first. */
    Board read(UnaryOperator<String> change) {
        requireBoard();
        return BoardReader.read(
                script().toString(), knownFormat().stream().map(change).toList(), path());
    }

    void requireBoard() {
        if (!holdsBoard()) {
            throw new HostException(
                    Reason.FILE_FAILED,
                    path() + (Files.isDirectory(path()) ? " is no board: it has no " + SCRIPT : " is no folder"));
        }
    }

    /** Returns whether it holds samples or other files, which its plugins name by their paths. */
    boolean holdsFiles() {
        try (Stream<Path> entries = Files.walk(path())) {
            return entries.filter(Files::isRegularFile)
                    .map(path()::relativize)
                    .anyMatch(file -> isOfPlugins(file.getName(0).toString())
                            && !file.endsWith("effect.ttl")
                            && !file.endsWith("manifest.ttl")
                            && !file.endsWith("dssi.json")
                            && !file.endsWith("clap.json"));
        } catch (IOException | UncheckedIOException e) {
            return true;
        }
    }

    /** Gives the board a folder that does not exist yet. */
    void moveTo(BoardFolder target) {
        synchronized (SAVING) {
            try {
                if (Files.exists(target.path(), LinkOption.NOFOLLOW_LINKS)) {
                    throw HostException.refused(target.path() + " exists already");
                }
                Files.move(path(), target.path(), StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                throw HostException.cannot("rename " + path(), e);
            }
        }
    }

    /** Copies the board to a folder that does not exist yet. */
    void copyTo(BoardFolder target) {
        requireBoard();
        synchronized (SAVING) {
            try {
                if (Files.exists(target.path(), LinkOption.NOFOLLOW_LINKS)) {
                    throw HostException.refused(target.path() + " exists already");
                }
                if (target.path().startsWith(path())) {
                    throw HostException.refused("a board cannot be copied into itself");
                }
                target.folder.replace(
                        draft -> AtomicFolder.carryOver(path(), draft, name -> true), name -> false, Natives::exchange);
            } catch (IOException e) {
                throw HostException.cannot("copy " + path(), e);
            }
        }
    }

    /** Deletes the board, and its folder unless that holds other things. It is no board from the first step on. */
    void delete() {
        synchronized (SAVING) {
            try (Stream<Path> listing = Files.list(path())) {
                List<Path> entries = listing.toList();
                Files.delete(script());
                for (Path entry : entries) {
                    if (isOfPlugins(String.valueOf(entry.getFileName()))) {
                        AtomicFiles.deleteTree(entry);
                    }
                }
                if (entries.stream().noneMatch(Files::exists)) {
                    Files.delete(path());
                }
            } catch (IOException e) {
                throw HostException.cannot("delete " + path(), e);
            }
        }
    }

    private List<String> knownFormat() {
        List<String> lines = TextFile.lines(Script.bytesOf(script()));
        Matcher header = VERSION.matcher(
                lines.stream().filter(line -> !line.isBlank()).findFirst().orElse(""));
        if (header.matches() && Integer.parseInt(header.group(1)) > FORMAT) {
            throw HostException.refused(script() + ":1: this board has format " + header.group(1)
                    + ", and this pedalhost knows up to " + FORMAT + "; update it");
        }
        return lines;
    }

    /** Returns a value that changes whenever the board is saved or edited. */
    Object stamp() {
        try {
            return Files.readAttributes(script(), "fileKey,size,lastModifiedTime");
        } catch (IOException gone) {
            return new Object();
        }
    }

    /**
     * Writes the board and replaces the folder atomically. Files in the folder that are no part of the board are kept.
     */
    public void write(Contents contents) {
        synchronized (SAVING) {
            try {
                requireReplaceable();
                AtomicFiles.Preparation preparation = draft -> {
                    List<String> lines = new ArrayList<>(List.of(HEADER + FORMAT));
                    lines.addAll(contents.writeTo(draft));
                    Files.writeString(draft.resolve(SCRIPT), BoardWriter.textOf(lines));
                };
                folder.replace(preparation, name -> !isOfPlugins(name), Natives::exchange);
            } catch (IOException e) {
                throw HostException.cannot("save " + path(), e);
            }
        }
    }

    private void requireReplaceable() throws IOException {
        if (holdsBoard()) {
            knownFormat();
        } else if (Files.exists(path())) {
            try (Stream<Path> entries = Files.list(path())) {
                if (entries.findAny().isPresent()) {
                    throw HostException.refused(path() + " holds other things and is no board; choose another folder");
                }
            }
        }
    }
}

package dev.pedalhost.core.board.file;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.SearchPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The user's two folders: one for boards, and one for the samples, sound fonts and impulse responses to choose from.
 */
public record UserFolders(Path boards, Path media) {
    private static final int MAX_FILES = 5000;
    private static final int MAX_DEPTH = 8;

    public UserFolders {
        boards = boards.toAbsolutePath().normalize();
        media = media.toAbsolutePath().normalize();
    }

    public static UserFolders usual() {
        String data = Objects.requireNonNullElse(System.getenv("XDG_DATA_HOME"), "");
        Path home = SearchPath.split(data.startsWith("/") ? data : "~/.local/share")
                .get(0)
                .resolve("pedalhost");
        return new UserFolders(home.resolve("boards"), home.resolve("media"));
    }

    public void create() {
        try {
            Files.createDirectories(boards);
            Files.createDirectories(media);
        } catch (IOException e) {
            throw HostException.cannot("make the folders for boards and media (see --boards and --media)", e);
        }
    }

    /** Returns a path that is about to be written, after making the two folders if it lies in the one for boards. */
    public Path prepare(Path target) {
        if (boards.equals(target.toAbsolutePath().normalize().getParent()) && !Files.exists(boards)) {
            create();
        }
        return target;
    }

    /** Returns the path that a name stands for: itself if that exists, or else what the boards folder has under that name. */
    public Path find(Path name) {
        Path listed = boards.resolve(name);
        return !Files.exists(name) && Files.exists(listed) ? listed : name;
    }

    public List<Path> listBoards() {
        return entriesOf(boards).stream()
                .filter(folder -> Files.isRegularFile(folder.resolve(BoardFolder.SCRIPT)))
                .toList();
    }

    /** Returns the text files in the boards folder, which is where the panel keeps set lists. */
    public List<Path> listSetLists() {
        return entriesOf(boards).stream()
                .filter(file -> Files.isRegularFile(file) && file.toString().endsWith(".txt"))
                .toList();
    }

    public List<Path> listMedia() {
        List<Path> files = new ArrayList<>();
        collect(media, files, 0);
        return files;
    }

    private void collect(Path folder, List<Path> files, int depth) {
        for (Path entry : entriesOf(folder)) {
            if (files.size() < MAX_FILES && Files.isRegularFile(entry)) {
                files.add(entry);
            } else if (files.size() < MAX_FILES && depth < MAX_DEPTH) {
                collect(entry, files, depth + 1);
            }
        }
    }

    /** Lists a folder in order, without hidden entries and without links that lead outside the user's folders. */
    private List<Path> entriesOf(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !String.valueOf(entry.getFileName()).startsWith(".") && holds(entry))
                    .sorted()
                    .toList();
        } catch (IOException unreadable) {
            return List.of();
        }
    }

    /** Returns whether a path, which need not exist, lies below one of the two folders once links are followed. */
    public boolean holds(Path path) {
        try {
            Path real = realPathOf(path.toAbsolutePath());
            for (Path root : List.of(realPathOf(boards), realPathOf(media))) {
                if (real.startsWith(root) && !real.equals(root)) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Resolves the links in a path that need not exist. A {@code ..} is refused, since it is ambiguous after a link.
     */
    private static Path realPathOf(Path path) throws IOException {
        if (Stream.iterate(path, Objects::nonNull, Path::getParent).anyMatch(step -> step.endsWith(".."))) {
            throw new NoSuchFileException(path.toString());
        }
        Path existing = path;
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = AtomicFiles.folderOf(existing);
        }
        return existing.toRealPath().resolve(existing.relativize(path)).normalize();
    }
}

package dev.pedalhost.core.board.file;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.PreparedBoard;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.StateFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Saves, preloads and loads the boards of one host. Any thread but the control thread. */
public final class BoardStore {
    private static final int MAX_PRELOADED = 4;

    /**
     * A board that is preloaded or being preloaded. {@code stamp} tells whether its folder has changed since it was
     * read.
     */
    private record Preload(Object stamp, CompletableFuture<PreparedBoard> board) {}

    private final Boards boards;
    private final BoardParts parts;
    private final Map<Path, Preload> preloads = new LinkedHashMap<>();

    public BoardStore(Boards boards) {
        this.boards = boards;
        parts = boards.parts();
    }

    /** Returns whether a path names a board's folder, as opposed to a script. */
    public boolean isFolder(Path path) {
        return Files.isDirectory(path) || (!Files.exists(path) && new BoardFolder(path).holdsBoard());
    }

    /** Returns the commands of the board that plays. Two boards with the same text differ in plugin state at most. */
    public List<String> text() {
        return boards.read(false, board -> BoardWriter.linesOf(board, null));
    }

    /** Saves the playing board, which is known by that folder from now on. */
    public void saveAs(Path path) {
        save(path);
        boards.rename(new BoardFolder(path).path().toString());
    }

    /** Saves a copy of the playing board, which keeps its name. */
    public void save(Path path) {
        BoardFolder folder = new BoardFolder(path);
        folder.write(draft -> boards.read(false, board -> {
            List<Instance> withState = board.instances().stream()
                    .filter(instance -> instance.state().exists())
                    .toList();
            for (Instance instance : withState) {
                int number = instance.number();
                instance.state()
                        .saveWithFiles(StateFiles.folderOf(draft, number), StateFiles.folderOf(folder.path(), number));
            }
            return BoardWriter.linesOf(board, withState.isEmpty() ? null : Path.of("."));
        }));
    }

    public void preload(Path path) {
        BoardFolder folder = new BoardFolder(path);
        Preload fresh = new Preload(folder.stamp(), new CompletableFuture<>());
        List<Preload> displaced = new ArrayList<>();
        Preload present;
        synchronized (this) {
            present = preloads.get(folder.path());
            if (present == null || !present.stamp().equals(fresh.stamp())) {
                displaced.add(preloads.put(folder.path(), fresh));
                displaced.add(
                        preloads.size() > MAX_PRELOADED
                                ? preloads.remove(preloads.keySet().iterator().next())
                                : null);
                present = null;
            }
        }
        if (present != null) {
            await(present);
            return;
        }
        try {
            fresh.board().complete(prepare(folder));
        } catch (RuntimeException e) {
            synchronized (this) {
                preloads.remove(folder.path(), fresh);
            }
            fresh.board().completeExceptionally(e);
            throw e;
        } finally {
            displaced.forEach(this::discard);
        }
    }

    /** Frees the preloaded boards that are not among these. */
    void keepOnly(Set<Path> paths) {
        List<Preload> unwanted = new ArrayList<>();
        synchronized (this) {
            preloads.entrySet().removeIf(entry -> !paths.contains(entry.getKey()) && unwanted.add(entry.getValue()));
        }
        unwanted.forEach(this::discard);
    }

    public void load(Path path) {
        BoardFolder folder = new BoardFolder(path);
        Preload preload;
        synchronized (this) {
            preload = preloads.remove(folder.path());
        }
        boolean usable = preload != null && preload.stamp().equals(folder.stamp());
        if (!usable) {
            discard(preload);
        }
        boards.play(usable ? await(requireNonNull(preload)) : prepare(folder));
    }

    private PreparedBoard prepare(BoardFolder folder) {
        return boards.prepare(read(folder), folder.path().toString());
    }

    /** Reads a board. One that names a library in its own folder is refused, since boards come from strangers too. */
    Board read(BoardFolder folder) {
        Board board = folder.read();
        for (Board.PluginEntry plugin : board.plugins()) {
            if (parts.catalogue().namesLibraryWithin(plugin.uri(), folder.path())) {
                throw HostException.refused(
                                "a board cannot bring a library of its own; install it in LADSPA_PATH or DSSI_PATH")
                        .at(plugin.place());
            }
        }
        return board;
    }

    private static PreparedBoard await(Preload preload) {
        try {
            return preload.board().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Frees a preloaded board now, or as soon as it has been built. */
    @SuppressWarnings("FutureReturnValueIgnored") // a board that failed has nothing to free
    private void discard(@Nullable Preload preload) {
        if (preload != null) {
            preload.board().thenAccept(boards::discard);
        }
    }
}

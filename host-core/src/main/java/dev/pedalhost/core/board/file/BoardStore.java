package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Revisions;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.StateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Saves, preloads and loads the boards of one host. Any thread but the control thread. */
public final class BoardStore {
    /** Is told what happens to boards' folders. */
    interface Listener {
        /** Hears that the playing board has been saved over itself, with snapshots that have new names. */
        default void snapshotsRenamed(Path board, Map<String, String> newNames) {}

        default void renamed(Path board, Path target) {}

        default void removed(Path board) {}
    }

    private final Boards boards;
    private final BoardParts parts;
    private final Preloads preloads;
    private volatile Listener listener = new Listener() {};

    public BoardStore(Boards boards) {
        this.boards = boards;
        parts = boards.parts();
        preloads = new Preloads(boards, this::read);
    }

    void setListener(Listener listener) {
        this.listener = listener;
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
        Revisions.Mark mark = boards.revisions().mark();
        save(path);
        Path saved = new BoardFolder(path).path();
        Map<String, String> newNames = parts.snapshots().takeRenames();
        if (!newNames.isEmpty() && boards.name().equals(saved.toString())) {
            listener.snapshotsRenamed(saved, newNames);
        }
        boards.rename(saved.toString());
        boards.revisions().noteSaved(saved.toString(), mark);
    }

    /** Returns the folder that a board gets by a new name. A plain name stays beside the old one. */
    public static Path renamedTo(Path path, Path newPath) {
        return newPath.getParent() == null ? new BoardFolder(path).path().resolveSibling(newPath) : newPath;
    }

    /** Gives a saved board another folder. */
    public void rename(Path path, Path newPath) {
        BoardFolder folder = new BoardFolder(path);
        BoardFolder target = new BoardFolder(renamedTo(path, newPath));
        boolean playing = release(folder);
        folder.moveTo(target);
        if (playing) {
            boards.rename(target.path().toString());
        }
        listener.renamed(folder.path(), target.path());
    }

    /** Copies a saved board to a folder that does not exist yet. */
    public void copy(Path path, Path newPath) {
        new BoardFolder(path).copyTo(new BoardFolder(renamedTo(path, newPath)));
    }

    /** Deletes a saved board. If it is the one that plays, that goes on without a name. */
    public void remove(Path path) {
        BoardFolder folder = new BoardFolder(path);
        boolean playing = release(folder);
        folder.delete();
        if (playing) {
            boards.rename("");
        }
        listener.removed(folder.path());
    }

    /** Makes sure that no plugin needs a board's folder, and returns whether that board plays. */
    private boolean release(BoardFolder folder) {
        folder.requireBoard();
        boolean playing = boards.name().equals(folder.path().toString());
        if (boards.origin().equals(folder.path().toString()) && folder.holdsFiles()) {
            throw HostException.refused("the playing board was loaded from " + folder.path()
                    + " and uses its files; load another board first");
        }
        preloads.forget(folder);
        return playing;
    }

    /** Saves a copy of the playing board, which keeps its name. */
    public void save(Path path) {
        save(path, draft -> {});
    }

    /** Saves a copy of the playing board, together with the files that {@code extras} writes into its folder. */
    public void save(Path path, AtomicFiles.Preparation extras) {
        BoardFolder folder = new BoardFolder(path);
        List<Problem> unsaved = new ArrayList<>();
        Map<Path, Path> copies = new HashMap<>();
        folder.write(draft -> {
            extras.writeTo(draft);
            return boards.read(false, board -> {
                List<Instance> withState = board.instances().stream()
                        .filter(instance -> instance.state().exists())
                        .toList();
                withState.forEach(instance -> saveState(instance, draft, folder.path(), unsaved));
                copies.putAll(SnapshotFiles.copy(parts.snapshots().properties(), draft, folder.path()));
                return BoardWriter.linesOf(board, withState.isEmpty() ? null : Path.of("."), copies);
            });
        });
        // An original within the replaced folder may be gone by now.
        copies.keySet().removeIf(original -> !original.startsWith(folder.path()));
        copies.replaceAll((original, copy) -> folder.path().resolve(copy));
        parts.snapshots().relocate(copies);
        boards.unplayed()
                .noteUnsaved(unsaved)
                .forEach(problem -> parts.context().events().warn(problem.describe()));
    }

    /** Saves one plugin's state. If the plugin fails, and not the disk, its earlier state is kept and the save goes on. */
    private void saveState(Instance instance, Path draft, Path replaced, List<Problem> unsaved) {
        int number = instance.number();
        Path target = StateFiles.folderOf(draft, number);
        try {
            instance.state().saveWithFiles(target, StateFiles.folderOf(replaced, number));
        } catch (HostException e) {
            if (e.reason() != Reason.REFUSED) {
                throw e;
            }
            String outcome = copyEarlierState(number, target, replaced)
                    ? "keeps its earlier state"
                    : "is saved without its state";
            unsaved.add(new Problem(
                    Problem.Kind.STATE,
                    "",
                    number,
                    instance.info().uri(),
                    HostException.refused("instance " + number + " " + outcome + ": " + e.explanation())));
        }
    }

    /** Copies the state that was saved last for an instance, from the folder that is replaced or the board's own. */
    private boolean copyEarlierState(int number, Path target, Path replaced) {
        Path earlier = StateFiles.folderOf(replaced, number);
        if (!Files.isDirectory(earlier) && !boards.name().isEmpty()) {
            earlier = StateFiles.folderOf(Path.of(boards.name()), number);
        }
        try {
            AtomicFiles.deleteTree(target);
            if (!Files.isDirectory(earlier)) {
                return false;
            }
            AtomicFolder.carryOver(earlier, Files.createDirectory(target), name -> true);
            return true;
        } catch (IOException e) {
            throw HostException.cannot("copy " + earlier, e);
        }
    }

    /** Returns what would keep a saved board from playing whole. No plugin is started. */
    public List<Problem> check(Path path) {
        return boards.check(read(new BoardFolder(path)));
    }

    public void preload(Path path, Tolerance tolerance) {
        preloads.add(new BoardFolder(path), tolerance);
    }

    /** Frees the preloaded boards that are not among these. */
    void keepOnly(Set<Path> paths) {
        preloads.keepOnly(paths);
    }

    public void load(Path path, Tolerance tolerance) {
        boards.play(preloads.takeOrPrepare(new BoardFolder(path), tolerance));
    }

    /** Reads a board. One that names a library in its own folder is refused, since boards come from strangers too. */
    Board read(BoardFolder folder) {
        Board board = folder.read();
        for (Board.PluginEntry plugin : board.plugins()) {
            if (parts.catalogue().namesLibraryWithin(plugin.uri(), folder.path())) {
                throw HostException.refused(
                                "a board cannot bring a library of its own; install it in LADSPA_PATH, DSSI_PATH or CLAP_PATH")
                        .at(plugin.place());
            }
        }
        RenamedControls renamed = new RenamedControls(board, parts.catalogue());
        return renamed.isEmpty() ? board : folder.read(renamed::update);
    }
}

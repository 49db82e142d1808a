package dev.pedalhost.core.board.file;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Opens and edits the one set list of a host, and switches boards for MIDI. Any thread but the control thread, unless a method says otherwise. */
public final class SetLists {
    /** What MIDI has asked for since the last switch began: a program or -1, and then so many steps from there. */
    private record Request(int program, int steps) {}

    private final Boards boards;
    private final BoardStore store;
    private final ExecutorService switcher = Executors.newSingleThreadExecutor(job -> Threads.daemon("setlist", job));
    private final ExecutorService preloader = Executors.newSingleThreadExecutor(job -> Threads.daemon("preload", job));
    private final AtomicReference<@Nullable Request> requested = new AtomicReference<>();
    private volatile @Nullable SetList open;

    public SetLists(Boards boards, BoardStore store) {
        this.boards = boards;
        this.store = store;
        boards.parts().midi().onProgram(this::onProgramChange);
        boards.parts().snapshots().onRemoval(this::warnOfRemovedSnapshot);
        store.setListener(new FolderChanges());
    }

    /** Returns the open set list, or null. Any thread. */
    public @Nullable SetList current() {
        return open;
    }

    public SetList require() {
        SetList list = open;
        if (list == null) {
            throw HostException.refused("no set list is open; open one, or start the host with --setlist FILE");
        }
        return list;
    }

    /** Reads and checks a set list, which takes the place of any earlier one. No board is loaded yet. */
    public synchronized SetList open(Path path, Tolerance tolerance) {
        SetListFile file = SetListFile.read(path.toAbsolutePath());
        if (file.entries().isEmpty() && !file.unread().isEmpty()) {
            throw Problem.refusal(file.unread(), "");
        }
        SetList list = listOf(file);
        list.checkAll(tolerance);
        open = list;
        return list;
    }

    private SetList listOf(SetListFile file) {
        return new SetList(file, boards, store, job -> inBackground(preloader, job));
    }

    /** Creates an empty set list in a file that does not exist yet, and opens it. */
    public synchronized void create(Path path) {
        if (Files.exists(path)) {
            throw HostException.refused(path + " exists already");
        }
        SetListFile.of(path.toAbsolutePath(), List.of()).write();
        open(path, Tolerance.PARTIAL).begin(-1);
    }

    /** Takes over the set list of a host that has lost its server. */
    public synchronized void inherit(SetLists earlier) {
        SetList old = earlier.open;
        SetList present = open;
        if (old == null) {
            open = null;
        } else if (present == null || !present.file().equals(old.file())) {
            SetList list = listOf(old.file());
            list.inherit(old);
            open = list;
        }
    }

    /** Stops following the set list, and frees the boards that it has preloaded. */
    public synchronized void closeList() {
        if (open != null) {
            open = null;
            inBackground(preloader, () -> store.keepOnly(Set.of()));
        }
    }

    /** Saves the set list to a file that is new or holds a set list, and goes on with that one. */
    public synchronized void saveAs(Path path) {
        if (Files.exists(path)
                && !SetListFile.read(path).unread().isEmpty()
                && !path.toAbsolutePath().equals(require().path())) {
            throw HostException.refused(path + " holds something other than a set list; choose another file");
        }
        edit(file -> file.at(path.toAbsolutePath()));
    }

    /** Adds an entry at the end, or replaces the one with that program. {@code snapshot} may be empty. */
    public void setEntry(int program, Path board, String snapshot, int glideMillis) {
        BoardFolder folder = new BoardFolder(board);
        folder.requireBoard();
        edit(file -> file.withEntry(program, folder.path(), snapshot, glideMillis));
    }

    public void removeEntry(int program) {
        edit(file -> file.without(program));
    }

    public void moveEntry(int program, int position) {
        edit(file -> file.withPosition(program, position));
    }

    public void setMidi(int program, MidiMessages messages) {
        edit(file -> file.withMidi(program, messages));
    }

    /** Sets the channel whose program changes count, or -1 for all. */
    public void setChannel(int channel) {
        edit(file -> file.withChannel(channel));
    }

    /** Edits the file as it is now, since an editor may have changed it, and follows the result once that is written. */
    private synchronized void edit(UnaryOperator<SetListFile> change) {
        SetList list = require();
        SetListFile edited = change.apply(Files.exists(list.path()) ? SetListFile.read(list.path()) : list.file());
        edited.write();
        list.replace(edited);
    }

    private void onProgramChange(int channel, int bank, int program) {
        SetList list = open;
        int wanted = list == null ? -1 : list.programFor(channel, bank, program);
        if (wanted >= 0) {
            request(earlier -> new Request(wanted, 0));
        }
    }

    /**
     * Switches to the next entry, or with -1 to the one before. Without a set list, it goes through the boards beside the
     * one that plays. It never waits, and any thread may call it.
     */
    public void step(int direction) {
        request(earlier -> earlier == null
                ? new Request(-1, direction)
                : new Request(earlier.program(), earlier.steps() + direction));
    }

    /** Queues a switch. All that is asked for during one switch becomes a single further one. */
    private void request(UnaryOperator<@Nullable Request> change) {
        if (requested.getAndUpdate(change) == null) {
            inBackground(switcher, () -> serve(requireNonNull(requested.getAndSet(null))));
        }
    }

    private void serve(Request request) {
        SetList list = open;
        if (list == null) {
            stepThroughFolder(request.steps());
            return;
        }
        if (request.program() >= 0) {
            list.select(request.program());
        }
        int next = request.steps() == 0 ? -1 : list.programAfter(request.steps());
        if (next >= 0) {
            list.select(next);
        }
    }

    private void stepThroughFolder(int steps) {
        if (boards.name().isEmpty()) {
            throw HostException.refused("there is no next board: open a set list, or load a saved board");
        }
        Path playing = Path.of(boards.name());
        Path parent = AtomicFiles.folderOf(playing);
        List<Path> siblings = new UserFolders(parent, parent).listBoards();
        for (int tried = 0; tried < siblings.size(); tried++) {
            Path next = siblings.get(
                    indexAfter(siblings.indexOf(playing), steps + tried * Integer.signum(steps), siblings.size()));
            try {
                if (!next.equals(playing)) {
                    store.load(next, Tolerance.PARTIAL);
                }
                return;
            } catch (HostException | Refusal e) {
                boards.parts().context().events().warn(next + " is skipped: " + e.getMessage());
            }
        }
    }

    /** Steps through a ring. From -1, which is no place in it, one step leads to the first or to the last. */
    static int indexAfter(int index, int steps, int size) {
        return Math.floorMod(index < 0 && steps < 0 ? steps : index + steps, size);
    }

    private void warnOfRemovedSnapshot(String name) {
        SetList list = open;
        for (SetList.Entry entry : list == null ? List.<SetList.Entry>of() : list.entries()) {
            if (list != null && list.isPlaying(entry) && list.snapshotOf(entry).equals(name)) {
                list.warn("program " + entry.program() + " names the snapshot '" + name + "', which has been removed");
            }
        }
    }

    /** Keeps the open set list right when boards' folders change. A file that cannot be written is a warning. */
    private final class FolderChanges implements BoardStore.Listener {
        @Override
        public void snapshotsRenamed(Path board, Map<String, String> newNames) {
            follow(board, board, newNames);
        }

        @Override
        public void renamed(Path board, Path target) {
            follow(board, target, Map.of());
        }

        private void follow(Path board, Path target, Map<String, String> newNames) {
            SetList list = open;
            if (list == null
                    || list.entries().stream().noneMatch(entry -> entry.board().equals(board))) {
                return;
            }
            UnaryOperator<SetListFile> change = file -> file.withEach(
                    entry -> entry.board().equals(board) ? target : entry.board(),
                    entry -> entry.board().equals(board)
                            ? newNames.getOrDefault(entry.snapshot(), entry.snapshot())
                            : entry.snapshot());
            try {
                edit(change);
            } catch (HostException | Refusal e) {
                list.replace(change.apply(list.file()));
                list.warn("its file still has the old name: " + e.getMessage());
            }
        }

        @Override
        public void removed(Path board) {
            SetList list = open;
            if (list != null) {
                list.recheck(entry -> entry.board().equals(board));
            }
        }
    }

    private void inBackground(ExecutorService thread, Runnable job) {
        try {
            thread.execute(() -> {
                try {
                    job.run();
                } catch (HostException | Refusal e) {
                    boards.parts().context().events().warn("set list: " + e.getMessage());
                }
            });
        } catch (RejectedExecutionException closed) {
            // The host has been closed, so the job no longer matters.
        }
    }

    public void close() {
        switcher.shutdown();
        preloader.shutdown();
    }
}

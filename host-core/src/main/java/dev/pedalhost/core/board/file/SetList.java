package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import dev.pedalhost.protocol.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Ties program changes to boards and snapshots, and keeps the neighbours of the present entry preloaded. */
public final class SetList {
    private static final int ANY_CHANNEL = -1;

    /** One line of the set list. {@code snapshot} is empty if the line names none. */
    public record Entry(int program, Path board, String snapshot, int glideMillis) {}

    private final Boards boards;
    private final BoardParts parts;
    private final BoardStore store;
    private final List<Entry> entries = new ArrayList<>();
    private final ExecutorService switcher = Executors.newSingleThreadExecutor(job -> Threads.daemon("setlist", job));
    private final ExecutorService preloader = Executors.newSingleThreadExecutor(job -> Threads.daemon("preload", job));
    private final AtomicInteger requested = new AtomicInteger(-1);
    private volatile int present = -1;
    private int channel = ANY_CHANNEL;

    /**
     * Reads a set list and checks every board in it, so that a mistake shows before the performance and not during it.
     */
    public SetList(Path file, Boards boards, BoardStore store) {

        this.boards = boards;
        this.parts = boards.parts();
        this.store = store;
        List<String> lines = TextFile.lines(Script.bytesOf(file));
        for (int i = 0; i < lines.size(); i++) {
            try {
                read(Words.splitScriptLine(lines.get(i)), AtomicFiles.folderOf(file));
            } catch (Refusal e) {
                throw e.at(file + ":" + (i + 1));
            } catch (HostException e) {
                throw e.at(file + ":" + (i + 1));
            }
        }
        if (entries.isEmpty()) {
            throw HostException.refused(file + " lists no board");
        }
        parts.midi().onProgram(this::onProgramChange);
    }

    /** Goes on from another host's set list after JACK has restarted. No file is read, so none can have gone missing. */
    public SetList(SetList earlier, Boards boards, BoardStore store) {
        this.boards = boards;
        this.parts = boards.parts();
        this.store = store;
        entries.addAll(earlier.entries);
        channel = earlier.channel;
        parts.midi().onProgram(this::onProgramChange);
        resume(earlier.present);
    }

    private void read(List<String> words, Path base) {
        if (words.size() == 2 && words.get(0).equals("channel")) {
            channel = Numbers.upTo(words.get(1), "a channel", MidiSource.CHANNELS - 1);
        } else if (words.size() == 1 || words.size() > 4) {
            throw HostException.refused(
                    "a line is PROGRAM FOLDER [SNAPSHOT [MS]], with quotes around a name that has spaces");
        } else if (!words.isEmpty()) {
            int program = Numbers.upTo(words.get(0), "a program", 127);
            if (indexOf(program) >= 0) {
                throw HostException.refused("program " + program + " is listed twice");
            }
            BoardFolder folder = new BoardFolder(base.resolve(words.get(1).replace('\0', ' ')));
            Board board = store.read(folder);
            board.plugins().forEach(this::requirePlugin);
            String snapshot = words.size() > 2 ? words.get(2) : "";
            List<String> known =
                    board.snapshots().stream().map(Board.SnapshotEntry::name).toList();
            if (!snapshot.isEmpty() && !known.contains(snapshot)) {
                throw new HostException(
                        Reason.NO_SUCH_SNAPSHOT,
                        folder.path() + " has no snapshot '" + snapshot + "'",
                        snapshot,
                        known);
            }
            entries.add(new Entry(
                    program,
                    folder.path(),
                    snapshot,
                    words.size() > 3 ? Numbers.upTo(words.get(3), "a glide", Snapshots.MAX_GLIDE_MILLIS) : 0));
        }
    }

    private void requirePlugin(Board.PluginEntry plugin) {
        try {
            parts.catalogue().describe(plugin.uri());
        } catch (HostException e) {
            throw e.at(plugin.place());
        }
    }

    private int indexOf(int program) {
        return IntStream.range(0, entries.size())
                .filter(i -> entries.get(i).program() == program)
                .findFirst()
                .orElse(-1);
    }

    /** Switches to the entry for a program change. If several arrive during one switch, only the last is followed. */
    private void onProgramChange(HostEvent.ProgramChange change) {
        int index = channel == ANY_CHANNEL || channel == change.channel() ? indexOf(change.program()) : -1;
        if (index >= 0 && requested.getAndSet(index) < 0) {
            inBackground(switcher, () -> switchTo(requested.getAndSet(-1)));
        }
    }

    /** Plays the first entry, unless something plays already. */
    public void begin() {
        if (parts.rack().board().isEmpty()) {
            switchTo(0);
        } else {
            resume(0);
        }
    }

    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    public boolean isCurrent(Entry entry) {
        return entries.indexOf(entry) == present && isPlaying(entry);
    }

    /** Goes on from the preferred entry if its board plays, and otherwise from the first one whose board does. */
    private void resume(int preferred) {
        present = IntStream.concat(IntStream.of(preferred), IntStream.range(0, entries.size()))
                .filter(i -> i >= 0 && i < entries.size() && isPlaying(entries.get(i)))
                .findFirst()
                .orElse(0);
        inBackground(preloader, this::preloadNeighbours);
    }

    public void select(int program) {
        if (indexOf(program) < 0) {
            throw HostException.refused("the set list has no program " + program);
        }
        switchTo(indexOf(program));
    }

    private boolean isPlaying(Entry entry) {
        return boards.name().equals(entry.board().toString());
    }

    private synchronized void switchTo(int index) {
        Entry entry = entries.get(index);
        boolean sameBoard = isPlaying(entry);
        // Without a snapshot, the entry stands for the board as it was saved.
        if (!sameBoard || (entry.snapshot().isEmpty() && index != present)) {
            store.load(entry.board());
        }
        if (!entry.snapshot().isEmpty()) {
            parts.snapshots().load(entry.snapshot(), sameBoard ? entry.glideMillis() : 0);
        }
        present = index;
        parts.context().events().report(new HostEvent.SetListMoved(entry.program()));
        inBackground(preloader, this::preloadNeighbours);
    }

    private void preloadNeighbours() {
        int index = present;
        Set<Path> wanted = new LinkedHashSet<>();
        for (int neighbour : new int[] {index + 1, index - 1, index}) {
            Entry entry = neighbour < 0 || neighbour >= entries.size() ? null : entries.get(neighbour);
            if (entry != null && (!isPlaying(entry) || (entry.snapshot().isEmpty() && neighbour != index))) {
                wanted.add(entry.board());
            }
        }
        store.keepOnly(wanted);
        HostException.tryEach(wanted, board -> {
            if (present == index) {
                store.preload(board);
            }
        });
    }

    private void inBackground(ExecutorService thread, Runnable job) {
        try {
            thread.execute(() -> {
                try {
                    job.run();
                } catch (HostException | Refusal e) {
                    parts.context().events().warn("set list: " + e.getMessage());
                }
            });
        } catch (RejectedExecutionException closed) {
            // The set list has been closed, so the job no longer matters.
        }
    }

    public void close() {
        switcher.shutdown();
        preloader.shutdown();
    }
}

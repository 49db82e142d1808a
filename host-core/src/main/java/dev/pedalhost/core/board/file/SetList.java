package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Ties program changes to boards and snapshots, and keeps the neighbours of the present entry preloaded. */
public final class SetList {

    /** One line of the set list. {@code snapshot} is empty if the line names none, and {@code place} is {@code file:line}. */
    public record Entry(int program, Path board, String snapshot, int glideMillis, String place) {}

    private final Boards boards;
    private final BoardParts parts;
    private final BoardStore store;
    private final SetListFile file;
    private final List<Entry> entries;
    /** What each entry lacked when it was last checked or played. */
    private final Map<Entry, List<Problem>> problems = new ConcurrentHashMap<>();

    private final ExecutorService switcher = Executors.newSingleThreadExecutor(job -> Threads.daemon("setlist", job));
    private final ExecutorService preloader = Executors.newSingleThreadExecutor(job -> Threads.daemon("preload", job));
    private final AtomicInteger requested = new AtomicInteger(-1);
    private volatile int present = -1;

    /**
     * Reads a set list and checks every board in it, so that a mistake shows before the performance and not during it.
     * Each one is a warning, or in a strict reading refuses the list. Boards are played in part either way.
     */
    public SetList(Path path, Tolerance tolerance, Boards boards, BoardStore store) {
        this.boards = boards;
        this.parts = boards.parts();
        this.store = store;
        file = SetListFile.read(path);
        entries = file.entries();
        List<String> mistakes = new ArrayList<>();
        List<Problem> all = new ArrayList<>(file.unread());
        file.unread().forEach(problem -> mistakes.add(problem.describe() + "; the line is left out"));
        for (Entry entry : entries) {
            problems.put(entry, check(entry));
            for (Problem problem : problemsOf(entry)) {
                all.add(problem);
                mistakes.add("program " + entry.program() + ": " + problem.describe());
            }
        }
        if (tolerance == Tolerance.STRICT && !all.isEmpty()) {
            throw Problem.refusal(all, "");
        }
        mistakes.forEach(this::warn);
        parts.midi().onProgram(this::onProgramChange);
    }

    /** Goes on from another host's set list after JACK has restarted. No file is read, so none can have gone missing. */
    public SetList(SetList earlier, Boards boards, BoardStore store) {
        this.boards = boards;
        this.parts = boards.parts();
        this.store = store;
        file = earlier.file;
        entries = file.entries();
        problems.putAll(earlier.problems);
        parts.midi().onProgram(this::onProgramChange);
        resume(earlier.present);
    }

    private List<Problem> check(Entry entry) {
        try {
            Board board = store.read(new BoardFolder(entry.board()));
            return withSnapshotProblem(
                    entry,
                    boards.check(board),
                    board.snapshots().stream().map(Board.SnapshotEntry::name).toList());
        } catch (HostException | Refusal e) {
            return unplayable(entry, e);
        }
    }

    private static List<Problem> unplayable(Entry entry, RuntimeException failure) {
        return List.of(new Problem(
                Problem.Kind.BOARD,
                entry.place(),
                Problem.NO_INSTANCE,
                entry.board().toString(),
                failure));
    }

    private static List<Problem> withSnapshotProblem(Entry entry, List<Problem> ofBoard, List<String> snapshots) {
        List<Problem> all =
                new ArrayList<>(ofBoard.stream().filter(Problem::blocks).toList());
        if (!entry.snapshot().isEmpty() && !snapshots.contains(entry.snapshot())) {
            all.add(new Problem(
                    Problem.Kind.SNAPSHOT,
                    entry.place(),
                    Problem.NO_INSTANCE,
                    entry.snapshot(),
                    new HostException(
                            Reason.NO_SUCH_SNAPSHOT,
                            entry.board() + " has no snapshot '" + entry.snapshot() + "'",
                            entry.snapshot(),
                            snapshots)));
        }
        return List.copyOf(all);
    }

    /** Returns what an entry lacked when it was last checked or played. */
    public List<Problem> problemsOf(Entry entry) {
        return problems.getOrDefault(entry, List.of());
    }

    private void warn(String text) {
        parts.context().events().warn("set list: " + text);
    }

    private int indexOf(int program) {
        return IntStream.range(0, entries.size())
                .filter(i -> entries.get(i).program() == program)
                .findFirst()
                .orElse(-1);
    }

    /** Switches to the entry for a program change. If several arrive during one switch, only the last is followed. */
    private void onProgramChange(HostEvent.ProgramChange change) {
        int index = file.channel() == SetListFile.ANY_CHANNEL || file.channel() == change.channel()
                ? indexOf(change.program())
                : -1;
        if (index >= 0 && requested.getAndSet(index) < 0) {
            inBackground(switcher, () -> switchTo(requested.getAndSet(-1)));
        }
    }

    /**
     * Plays the first entry that can be played, unless something plays already.
     *
     * @param program the entry to go on from if its board plays, or -1
     */
    public void begin(int program) {
        int preferred = indexOf(program);
        if (!parts.rack().board().isEmpty() || (preferred >= 0 && isPlaying(entries.get(preferred)))) {
            resume(preferred);
            return;
        }
        for (int index = 0; index < entries.size(); index++) {
            try {
                switchTo(index);
                return;
            } catch (HostException | Refusal e) {
                if (parts.driver().isLost()) {
                    throw e;
                }
                warn("program " + entries.get(index).program() + " is skipped: " + e.getMessage());
            }
        }
    }

    /** Returns the program of the entry that plays, or -1 if none does. */
    public int presentProgram() {
        int index = present;
        return index >= 0 && isPlaying(entries.get(index)) ? entries.get(index).program() : -1;
    }

    public List<Entry> entries() {
        return entries;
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
        // Without a snapshot, or with one that is gone, the entry stands for the board as it was saved.
        if (!sameBoard || (!parts.snapshots().names().contains(entry.snapshot()) && index != present)) {
            try {
                store.load(entry.board(), Tolerance.PARTIAL);
            } catch (HostException | Refusal e) {
                problems.put(entry, unplayable(entry, e));
                // A line's own reply, such as "not found", would seem to be about the command that chose the entry.
                throw e instanceof Refusal refusal ? HostException.refused(refusal.explanation()) : e;
            }
        }
        List<String> snapshots = parts.snapshots().names();
        problems.put(entry, withSnapshotProblem(entry, boards.unplayed().problems(), snapshots));
        if (snapshots.contains(entry.snapshot())) {
            parts.snapshots().load(entry.snapshot(), sameBoard ? entry.glideMillis() : 0);
        } else if (!entry.snapshot().isEmpty()) {
            warn(entry.board() + " has no snapshot '" + entry.snapshot() + "', and plays without it");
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
            if (entry != null
                    && isPlayable(entry)
                    && (!isPlaying(entry) || (entry.snapshot().isEmpty() && neighbour != index))) {
                wanted.add(entry.board());
            }
        }
        store.keepOnly(wanted);
        HostException.tryEach(wanted, board -> {
            if (present == index) {
                store.preload(board, Tolerance.PARTIAL);
            }
        });
    }

    private boolean isPlayable(Entry entry) {
        return problemsOf(entry).stream().noneMatch(problem -> problem.kind() == Problem.Kind.BOARD);
    }

    private void inBackground(ExecutorService thread, Runnable job) {
        try {
            thread.execute(() -> {
                try {
                    job.run();
                } catch (HostException | Refusal e) {
                    warn(String.valueOf(e.getMessage()));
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

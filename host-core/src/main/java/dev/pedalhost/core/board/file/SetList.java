package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Ties program changes to boards and snapshots, and keeps the neighbours of the present entry preloaded. Any thread. */
public final class SetList {
    static final int PROGRAMS_PER_BANK = 128;

    /**
     * One line of the set list.
     *
     * @param snapshot empty if the line names none
     * @param midi what is sent when it is selected
     * @param place {@code file:line}
     */
    public record Entry(int program, Path board, String snapshot, int glideMillis, MidiMessages midi, String place) {}

    private final Boards boards;
    private final BoardParts parts;
    private final BoardStore store;
    private final Consumer<Runnable> preloader;
    private volatile SetListFile file;

    /** What each program's entry lacked when it was last checked or played. */
    private final Map<Integer, List<Problem>> problems = new ConcurrentHashMap<>();

    /** The program of the entry that was selected last, or -1. */
    private volatile int present = -1;

    /** {@code preloader} runs jobs in the background. Nothing is checked yet. */
    SetList(SetListFile file, Boards boards, BoardStore store, Consumer<Runnable> preloader) {
        this.file = file;
        this.boards = boards;
        this.parts = boards.parts();
        this.store = store;
        this.preloader = preloader;
    }

    /**
     * Checks every board, so that a mistake shows before the performance and not during it. Each one is a warning, or in a
     * strict reading refuses the list. Boards are played in part either way.
     */
    void checkAll(Tolerance tolerance) {
        entries().forEach(entry -> problems.put(entry.program(), check(entry)));
        List<Problem> all = new ArrayList<>(file.unread());
        entries().forEach(entry -> all.addAll(problemsOf(entry)));
        if (tolerance == Tolerance.STRICT && !all.isEmpty()) {
            throw Problem.refusal(all, "");
        }
        file.unread().forEach(problem -> warn(problem.describe() + "; the line is left out"));
        entries().forEach(this::warnOfProblems);
    }

    /** Checks some entries again, and warns of their problems. */
    void recheck(Predicate<Entry> which) {
        for (Entry entry : entries()) {
            if (which.test(entry)) {
                problems.put(entry.program(), check(entry));
                warnOfProblems(entry);
            }
        }
    }

    private void warnOfProblems(Entry entry) {
        problemsOf(entry).forEach(problem -> warn("program " + entry.program() + ": " + problem.describe()));
    }

    /** Goes on from another host's set list after JACK has restarted. No file is read, so none can have gone missing. */
    void inherit(SetList earlier) {
        problems.putAll(earlier.problems);
        resume(earlier.present);
    }

    SetListFile file() {
        return file;
    }

    public Path path() {
        return file.path();
    }

    /** Follows edited contents. The board that plays stays on. */
    void replace(SetListFile edited) {
        SetListFile before = file;
        file = edited;
        problems.keySet().removeIf(program -> edited.find(program) == null);
        recheck(entry -> {
            Entry old = before.find(entry.program());
            return old == null
                    || !old.board().equals(entry.board())
                    || !old.snapshot().equals(entry.snapshot());
        });
        resume(present);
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

    /** Returns what an entry lacked when it was last checked or played. The playing board's snapshots count as they are now. */
    public List<Problem> problemsOf(Entry entry) {
        List<Problem> known = problems.getOrDefault(entry.program(), List.of());
        if (!isPlaying(entry)) {
            return known;
        }
        return withSnapshotProblem(
                entry,
                known.stream()
                        .filter(problem -> problem.kind() != Problem.Kind.SNAPSHOT)
                        .toList(),
                parts.snapshots().names().contains(snapshotOf(entry))
                        ? List.of(entry.snapshot())
                        : parts.snapshots().names().stream()
                                .filter(name -> !name.equals(entry.snapshot()))
                                .toList());
    }

    /** Returns the name that an entry's snapshot has at present. It may have been renamed since its board was saved. */
    public String snapshotOf(Entry entry) {
        return isPlaying(entry) ? parts.snapshots().presentNameOf(entry.snapshot()) : entry.snapshot();
    }

    void warn(String text) {
        parts.context().events().warn("set list: " + text);
    }

    /** Returns the program that a program change selects, or -1. A list without a second bank ignores the bank. */
    int programFor(int channel, int bank, int program) {
        SetListFile contents = file;
        boolean banked = contents.entries().stream().anyMatch(entry -> entry.program() >= PROGRAMS_PER_BANK);
        int wanted = banked ? bank * PROGRAMS_PER_BANK + program : program;
        boolean heard = contents.channel() == SetListFile.ANY_CHANNEL || contents.channel() == channel;
        return heard && contents.find(wanted) != null ? wanted : -1;
    }

    /** Returns the program of the entry so many playable ones after the present one, or -1. The first follows the last. */
    int programAfter(int steps) {
        int playing = presentProgram();
        List<Integer> programs = entries().stream()
                .filter(entry -> entry.program() == playing || isPlayable(entry))
                .map(Entry::program)
                .toList();
        return programs.isEmpty()
                ? -1
                : programs.get(SetLists.indexAfter(programs.indexOf(playing), steps, programs.size()));
    }

    /**
     * Plays the first entry that can be played, unless something plays already.
     *
     * @param program the entry to go on from if its board plays, or -1
     */
    public void begin(int program) {
        Entry preferred = file.find(program);
        if (!parts.rack().board().isEmpty() || (preferred != null && isPlaying(preferred))) {
            resume(program);
            return;
        }
        for (Entry entry : entries()) {
            try {
                switchTo(entry);
                return;
            } catch (HostException | Refusal e) {
                if (parts.driver().isLost()) {
                    throw e;
                }
                warn("program " + entry.program() + " is skipped: " + e.getMessage());
            }
        }
    }

    /** Returns the program of the entry that plays, or -1 if none does. */
    public int presentProgram() {
        Entry entry = file.find(present);
        return entry != null && isPlaying(entry) ? entry.program() : -1;
    }

    public List<Entry> entries() {
        return file.entries();
    }

    public boolean isCurrent(Entry entry) {
        return entry.program() == present && isPlaying(entry);
    }

    /** Goes on from the preferred entry if its board plays, and otherwise from the first one whose board does. */
    private void resume(int preferred) {
        SetListFile contents = file;
        present = Stream.concat(Stream.ofNullable(contents.find(preferred)), contents.entries().stream())
                .filter(this::isPlaying)
                .findFirst()
                .or(() -> contents.entries().stream().findFirst())
                .map(Entry::program)
                .orElse(-1);
        preloader.accept(this::preloadNeighbours);
    }

    public void select(int program) {
        switchTo(file.require(program));
    }

    boolean isPlaying(Entry entry) {
        return boards.name().equals(entry.board().toString());
    }

    private synchronized void switchTo(Entry entry) {
        boolean sameBoard = isPlaying(entry);
        // Without a snapshot, or with one that is gone, the entry stands for the board as it was saved.
        if (!sameBoard || (!parts.snapshots().names().contains(snapshotOf(entry)) && entry.program() != present)) {
            try {
                store.load(entry.board(), Tolerance.PARTIAL);
            } catch (HostException | Refusal e) {
                problems.put(entry.program(), unplayable(entry, e));
                // A line's own reply, such as "not found", would seem to be about the command that chose the entry.
                throw e instanceof Refusal refusal ? HostException.refused(refusal.explanation()) : e;
            }
        }
        List<String> snapshots = parts.snapshots().names();
        problems.put(
                entry.program(), withSnapshotProblem(entry, boards.unplayed().problems(), snapshots));
        parts.midi().send(entry.midi());
        if (snapshots.contains(snapshotOf(entry))) {
            parts.snapshots().load(snapshotOf(entry), sameBoard ? entry.glideMillis() : 0);
        } else if (!entry.snapshot().isEmpty()) {
            warn(entry.board() + " has no snapshot '" + entry.snapshot() + "', and plays without it");
        }
        present = entry.program();
        parts.context().events().report(new HostEvent.SetListMoved(entry.program()));
        preloader.accept(this::preloadNeighbours);
    }

    private void preloadNeighbours() {
        int program = present;
        SetListFile contents = file;
        List<Entry> entries = contents.entries();
        int index = entries.stream().map(Entry::program).toList().indexOf(program);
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
            if (present == program) {
                store.preload(board, Tolerance.PARTIAL);
            }
        });
    }

    private boolean isPlayable(Entry entry) {
        return problemsOf(entry).stream().noneMatch(problem -> problem.kind() == Problem.Kind.BOARD);
    }
}

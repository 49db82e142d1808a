package dev.pedalhost.core.board;

import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Instance;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Prepares and plays whole boards, and knows the one that plays. Any thread. */
public final class Boards {
    private final BoardParts parts;
    private final ControlThread control;
    private final OutsidePorts outside;
    private final Spillover spillover;
    private final Unplayed unplayed;
    private final Set<PreparedBoard> waiting = new HashSet<>();
    private final Revisions revisions = new Revisions();
    private volatile String name = "";
    private volatile String origin = "";

    /** Creates the boards of a host. {@code maxTail} is how long a board may ring on under the next one. */
    public Boards(BoardParts parts, Duration maxTail) {
        this.parts = parts;
        control = parts.context().control();
        outside = new OutsidePorts(parts);
        unplayed = new Unplayed(parts.rack(), parts.context().events());
        spillover = new Spillover(parts.context(), parts.driver(), maxTail);
    }

    public BoardParts parts() {
        return parts;
    }

    public Unplayed unplayed() {
        return unplayed;
    }

    /** Returns the name of the board that was loaded or saved last, or an empty string if there is none. */
    public String name() {
        return name;
    }

    /** Returns the folder that the playing board was loaded from, whose files it plays even after a save elsewhere. */
    public String origin() {
        return origin;
    }

    /** Notes that the playing board has been saved under another name. */
    public void rename(String saved) {
        revisions.rename(name, saved);
        name = saved;
    }

    public Revisions revisions() {
        return revisions;
    }

    /** Returns whether the playing board has edits that its folder lacks. An empty board without a folder has none. */
    public boolean isUnsaved() {
        return revisions.differsFromSaved(name)
                && !(name.isEmpty() && parts.rack().board().isEmpty());
    }

    /** Notes that edits have been undone or redone. The name changes only if that has led to another board. */
    public void goBackTo(Revisions.Mark mark, String nameThen) {
        if (mark.board() != revisions.mark().board()) {
            name = nameThen;
            origin = nameThen;
        }
        revisions.goBackTo(mark);
    }

    /** Returns the outside ports that the board is waiting for. */
    public Set<String> absentPorts() {
        return control.call(outside::absent);
    }

    /** Returns how many earlier boards still ring, or are being freed. */
    public int ringing() {
        return control.call(spillover::count);
    }

    /** Passes a view of the playing board to {@code reader} on the control thread, and returns the reader's result. */
    public <T> T read(boolean withTools, Function<PlayingBoard, T> reader) {
        return control.call(() -> reader.apply(new PlayingBoard(parts, outside, unplayed.lines(), withTools)));
    }

    /** Returns what would keep a board from playing whole. No plugin is started. */
    public List<Problem> check(Board board) {
        CheckedBoard checked = compare(board);
        return control.call(checked::allProblems);
    }

    private CheckedBoard compare(Board board) {
        CheckedBoard checked = control.call(() -> new CheckedBoard(parts, board));
        board.plugins().forEach(plugin -> control.run(() -> checked.describe(plugin)));
        control.run(checked::checkLines);
        return checked;
    }

    /**
     * Builds a board on standby. Each plugin is a separate job on the control thread, so that other jobs can run in
     * between. A failure leaves nothing behind.
     */
    public PreparedBoard prepare(Board board, String boardName, Tolerance tolerance) {
        if (!board.unread().isEmpty()
                && board.plugins().isEmpty()
                && board.connections().isEmpty()) {
            // Nothing of it can be played, so it must not take the place of a board that sounds.
            throw Problem.refusal(board.unread(), "");
        }
        // A board that has no folder cannot be loaded again in part.
        String wayOut = boardName.isEmpty() ? "" : "'partial', or --partial, plays the rest";
        CheckedBoard checked = compare(board);
        if (tolerance == Tolerance.STRICT && !checked.problems.isEmpty()) {
            throw Problem.refusal(
                    control.call(checked::allProblems).stream()
                            .filter(Problem::blocks)
                            .toList(),
                    wayOut);
        }
        PreparedBoard prepared = control.call(() -> {
            PreparedBoard empty = new PreparedBoard(parts, checked, boardName);
            waiting.add(empty);
            return empty;
        });
        try {
            checked.units.values().forEach(unit -> control.run(() -> prepared.start(unit)));
            List<Problem> problems = problemsOf(prepared);
            if (tolerance == Tolerance.STRICT && !problems.isEmpty()) {
                throw Problem.refusal(problems, wayOut);
            }
            BoardSettling settling = control.call(() -> new BoardSettling(prepared));
            settling.order().forEach(instance -> control.run(() -> settling.settle(instance)));
            control.run(prepared::connectAhead);
        } catch (RuntimeException e) {
            discard(prepared);
            throw e;
        }
        return prepared;
    }

    /** Returns what keeps a prepared board from playing whole. */
    public List<Problem> problemsOf(PreparedBoard prepared) {
        return control.call(prepared::allProblems);
    }

    /** Frees a board that has not been played. */
    public void discard(PreparedBoard prepared) {
        if (control.call(() -> waiting.remove(prepared))) {
            prepared.instances.values().forEach(instance -> control.run(instance::close));
        }
    }

    /** Puts a prepared board in the place of the one that plays. The tools stay. */
    public void play(PreparedBoard next) {
        control.run(() -> Events.asUnrequested(() -> {
            if (parts.driver().isLost()) {
                discard(next);
            }
            parts.driver().requireServer();
            if (!waiting.remove(next)) {
                throw HostException.refused("that board has been played or discarded");
            }
            next.instances.values().forEach(this::adoptPeriod);
            parts.midi().cancelLearning();
            new BoardChange(parts, outside, spillover, next).run();
            name = next.name;
            origin = next.name;
            revisions.begin(name);
            unplayed.replace(next.kept, next.problems);
            next.allProblems()
                    .forEach(problem ->
                            parts.context().events().warn(problem.describe() + "; the rest of the board plays"));
            parts.context().events().report(new HostEvent.BoardChanged(name));
        }));
    }

    private void adoptPeriod(Instance instance) {
        try {
            instance.adoptPeriod(parts.driver().period());
        } catch (HostException e) {
            parts.context().events().warn(e.explanation());
        }
    }

    /**
     * Takes over the name, connections and CV mappings of another host's board, whose instances have been added here.
     */
    public void inherit(Boards earlier, List<Connection> connections, List<Board.CvEntry> cv) {
        control.run(() -> {
            name = earlier.name;
            origin = earlier.origin;
            parts.snapshots().restoreRenames(earlier.parts.snapshots().renames());
            revisions.begin(name);
            outside.adopt(connections, cv);
        });
    }

    /** Removes all instances but the tools, and cuts the direct connections from the card's inputs to its outputs. */
    public void clear() {
        control.run(() -> {
            parts.midi().cancelLearning();
            parts.rack().clear(false);
            name = "";
            origin = "";
            revisions.begin(name);
            outside.cutOwn();
            unplayed.replace(List.of(), List.of());
            spillover.close();
            parts.snapshots().clear();
            parts.connections()
                    .cutNumbered(
                            "system:capture_",
                            connection -> connection.destination().startsWith("system:playback_"));
        });
    }

    /** Ends every note everywhere, and fades out the boards that still ring. It never waits. */
    public void panic() {
        parts.rack().panic();
        control.later(spillover::fadeOutAll);
    }

    /** Frees the boards that ring out and those that wait. */
    public void close() {
        assert ControlThread.isCurrent();
        spillover.close();
        List.copyOf(waiting).forEach(this::discard);
    }
}

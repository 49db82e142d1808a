package dev.pedalhost.core.board.edit;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Revisions;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Timers;
import dev.pedalhost.core.rack.Rack;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Undoes and redoes edits of the playing board, and changes of board. It costs nothing until it is started. Any thread,
 * and noting an edit never waits.
 *
 * <p>It keeps a checkpoint of the present board, which it renews shortly after each change. An edit moves that checkpoint
 * to the steps to undo. Playing, such as a footswitch or a snapshot, only renews it.
 */
public final class History {
    private static final int MAX_STEPS = 100;
    private static final long RENEWAL_MILLIS = 250;

    /** Values for one control are one gesture while they are less than this time apart. */
    private static final long GESTURE_NANOS = 1_000_000_000;

    /** The first and the latest value of a gesture. {@code continues} is set if the gesture has a step already. */
    private record Gesture(
            int instance, String symbol, float from, float value, Revisions.Mark mark, long time, boolean continues) {}

    private final Boards boards;
    private final ControlThread control;
    private final Timers timers;
    private final AtomicBoolean renewalDue = new AtomicBoolean();
    private volatile boolean started;

    // This object's lock guards these fields.
    private final Deque<Checkpoint> undone = new ArrayDeque<>();
    private final Deque<Checkpoint> done = new ArrayDeque<>();
    private final List<Gesture> gestures = new ArrayList<>();
    private @Nullable Gesture lastGesture;
    private boolean editedOtherwise;

    /** Only the control thread uses it. */
    private @Nullable Checkpoint present;

    public History(Boards boards) {
        this.boards = boards;
        HostContext context = boards.parts().context();
        control = context.control();
        timers = context.timers();
        context.events().listen((event, requester) -> {
            if (event instanceof HostEvent.MidiLearned learned && learned.instance() < Rack.FIRST_TOOL) {
                noteEdit();
            } else if (event instanceof HostEvent.StateChanged) {
                // Plugins report this while they are played too, so it is no step and no unsaved work.
                renewSoon();
            } else if (event instanceof HostEvent.BoardChanged) {
                noteStep();
            } else if (event instanceof HostEvent.ControlChanged
                    || event instanceof HostEvent.PropertyChanged
                    || event instanceof HostEvent.ConnectionChanged
                    || event instanceof HostEvent.TransportChanged
                    || event instanceof HostEvent.SnapshotLoaded) {
                renewSoon();
            }
        });
    }

    /** Starts keeping steps, unless it does already. It never waits. */
    public void start() {
        if (!started) {
            started = true;
            control.later(this::renew);
        }
    }

    public boolean isStarted() {
        return started;
    }

    /** Ends the present step, so that the edit which follows is one of its own. */
    public void endStep() {
        if (started) {
            control.run(() -> {
                if (present == null || renewalDue.get()) {
                    renew();
                }
            });
        }
    }

    /** Notes an edit that has been made. */
    public void noteEdit() {
        boards.revisions().noteEdit();
        noteStep();
    }

    private void noteStep() {
        if (started) {
            synchronized (this) {
                editedOtherwise = true;
                lastGesture = null;
            }
            renewSoon();
        }
    }

    /** Notes that a control has been set as an edit. */
    public void noteValue(int instance, String symbol, float from, float value) {
        boards.revisions().noteEdit();
        if (!started) {
            return;
        }
        synchronized (this) {
            long now = System.nanoTime();
            Gesture last = lastGesture;
            boolean same = last != null
                    && last.instance == instance
                    && last.symbol.equals(symbol)
                    && now - last.time < GESTURE_NANOS;
            Gesture pending = same && !gestures.isEmpty() ? gestures.remove(gestures.size() - 1) : null;
            Revisions.Mark mark = boards.revisions().mark();
            lastGesture = pending == null
                    ? new Gesture(instance, symbol, from, value, mark, now, same)
                    : new Gesture(instance, symbol, pending.from, value, mark, now, pending.continues);
            gestures.add(lastGesture);
            if (gestures.size() > MAX_STEPS) {
                gestures.remove(0);
            }
        }
        renewSoon();
    }

    /** Drops the steps of an earlier board whose folder has been renamed or deleted, since they name it and its files. */
    public synchronized void forgetBoard(String name) {
        Set<Long> loads = Stream.concat(done.stream(), undone.stream())
                .filter(step -> step.name().equals(name))
                .map(step -> step.mark().board())
                .filter(board -> board != boards.revisions().mark().board())
                .collect(Collectors.toSet());
        Stream.of(done, undone)
                .forEach(steps ->
                        steps.removeIf(step -> loads.contains(step.mark().board())));
    }

    /** Notes that the board has been saved, which ends a gesture. */
    public synchronized void noteSaved() {
        lastGesture = null;
        renewSoon();
    }

    private void renewSoon() {
        if (started && renewalDue.compareAndSet(false, true)) {
            timers.after(
                    RENEWAL_MILLIS,
                    () -> control.later(() -> {
                        if (renewalDue.get()) {
                            renew();
                        }
                    }));
        }
    }

    private void renew() {
        if (boards.parts().driver().isLost()) {
            return;
        }
        renewalDue.set(false);
        List<Gesture> values;
        boolean other;
        synchronized (this) {
            values = List.copyOf(gestures);
            other = editedOtherwise;
            gestures.clear();
            editedOtherwise = false;
        }
        Checkpoint before = present;
        Checkpoint now = Checkpoint.of(boards, before);
        present = now;
        if (before != null
                && other
                && !(before.isLike(now) && before.mark().board() == now.mark().board())) {
            push(before);
        }
        if (before != null && !other) {
            pushEach(values, before);
        }
    }

    private void pushEach(List<Gesture> values, Checkpoint earlier) {
        // A value does not wait for a checkpoint, so it may have got into the earlier one.
        Checkpoint step = earlier;
        for (int i = values.size() - 1; i >= 0; i--) {
            step = step.with(values.get(i).instance, values.get(i).symbol, values.get(i).from, earlier.mark());
        }
        for (Gesture gesture : values) {
            if (!gesture.continues) {
                push(step);
            }
            step = step.with(gesture.instance, gesture.symbol, gesture.value, gesture.mark);
        }
    }

    private synchronized void push(Checkpoint step) {
        done.push(step);
        undone.clear();
        if (done.size() > MAX_STEPS) {
            done.removeLast();
        }
    }

    public synchronized boolean canUndo() {
        return !done.isEmpty() || editedOtherwise || !gestures.isEmpty();
    }

    public synchronized boolean canRedo() {
        return !undone.isEmpty() && !editedOtherwise && gestures.isEmpty();
    }

    public void undo() {
        step(done, undone, "undo");
    }

    public void redo() {
        step(undone, done, "redo");
    }

    private void step(Deque<Checkpoint> source, Deque<Checkpoint> sink, String verb) {
        start();
        control.run(() -> {
            boards.parts().driver().requireServer();
            renew();
            Checkpoint from = requireNonNull(present);
            Checkpoint to;
            synchronized (this) {
                to = source.poll();
                if (to == null) {
                    throw HostException.refused("there is nothing to " + verb);
                }
                sink.push(from);
                lastGesture = null;
            }
            Events.asUnrequested(new Restoration(boards, from, to)::run);
            present = Checkpoint.of(boards, to);
        });
    }
}

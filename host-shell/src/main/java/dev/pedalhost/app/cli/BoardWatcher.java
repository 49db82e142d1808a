package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.server.command.Dispatcher;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Notices, on a thread of its own, when the board has come to differ from what it was at the last mark. */
final class BoardWatcher {
    /** Edits come in bursts. With the time that a save takes, this keeps it within a second. */
    private static final long GATHER_NANOS = 300_000_000;

    private final Dispatcher dispatcher;
    private final BooleanSupplier onDifference;
    private final Semaphore touched = new Semaphore(0);
    private final AtomicBoolean stateTouched = new AtomicBoolean();
    private List<String> marked = List.of();
    private boolean finished;

    /**
     * @param pluginsCount whether a property that a plugin reports by itself counts as a change
     * @param onDifference says whether it has dealt with the difference, which then becomes the mark
     */
    BoardWatcher(Dispatcher dispatcher, boolean pluginsCount, BooleanSupplier onDifference) {
        this.dispatcher = dispatcher;
        this.onDifference = onDifference;
        dispatcher.edits().listen(state -> touch(state && (pluginsCount || Events.requester() != null)));
        Threads.start("board-watch", this::run);
    }

    void touch(boolean state) {
        if (state) {
            stateTouched.set(true);
        }
        if (touched.availablePermits() == 0) {
            touched.release();
        }
    }

    synchronized void mark() {
        stateTouched.set(false);
        marked = dispatcher.host().boardStore().text();
    }

    private void run() {
        do {
            touched.acquireUninterruptibly();
            LockSupport.parkNanos(GATHER_NANOS);
            touched.drainPermits();
        } while (look());
    }

    private synchronized boolean look() {
        if (finished) {
            return false;
        }
        try {
            boolean state = stateTouched.getAndSet(false);
            List<String> present = dispatcher.host().boardStore().text();
            if (state || !present.equals(marked)) {
                marked = onDifference.getAsBoolean() ? present : List.of();
            }
        } catch (HostException hostIsBeingReplaced) {
            // The next one's board counts as an edit.
        }
        return true;
    }

    /** Looks one last time. */
    synchronized void finish() {
        look();
        finished = true;
        touched.release();
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.server.command.Dispatcher;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Watches for edits on a thread of its own, and calls back when the board differs from a baseline. {@link #mark} makes
 * the present board the baseline.
 */
final class BoardWatcher {
    /**
     * How long to wait after an edit before comparing, because edits come in bursts. This delay plus the time that a
     * save takes stays under a second.
     */
    private static final long DEBOUNCE_NANOS = 300_000_000;

    private static final long RETRY_MILLIS = 2000;

    private final Supplier<List<String>> text;
    private final BooleanSupplier onDifference;
    private final Semaphore editSignal = new Semaphore(0);
    private final AtomicBoolean stateEdited = new AtomicBoolean();
    private List<String> baseline = List.of();
    private boolean finished;
    private volatile boolean retries;

    /**
     * Starts the watching thread.
     *
     * @param pluginsCount whether a property that a plugin reports by itself counts as a change
     * @param onDifference handles a difference, and returns true if the present board is to become the baseline; otherwise it is called again soon
     */
    BoardWatcher(Dispatcher dispatcher, boolean pluginsCount, BooleanSupplier onDifference) {
        this(dispatcher, pluginsCount, () -> dispatcher.host().boardStore().text(), onDifference);
    }

    /** Starts a thread that watches another text than the board's. */
    BoardWatcher(
            Dispatcher dispatcher, boolean pluginsCount, Supplier<List<String>> text, BooleanSupplier onDifference) {
        this.text = text;
        this.onDifference = onDifference;
        dispatcher.edits().listen(state -> touch(state && (pluginsCount || Events.requester() != null)));
        Threads.start("board-watch", this::run);
    }

    void touch(boolean state) {
        if (state) {
            stateEdited.set(true);
        }
        if (editSignal.availablePermits() == 0) {
            editSignal.release();
        }
    }

    synchronized void mark() {
        stateEdited.set(false);
        baseline = text.get();
    }

    private void run() {
        do {
            awaitEditOrRetry();
            LockSupport.parkNanos(DEBOUNCE_NANOS);
            editSignal.drainPermits();
        } while (compareWithBaseline());
    }

    private void awaitEditOrRetry() {
        try {
            if (retries) {
                editSignal.tryAcquire(RETRY_MILLIS, TimeUnit.MILLISECONDS);
            } else {
                editSignal.acquire();
            }
        } catch (InterruptedException e) {
            // Nothing interrupts this thread, and an early comparison does no harm.
        }
    }

    private synchronized boolean compareWithBaseline() {
        if (finished) {
            return false;
        }
        try {
            boolean state = stateEdited.getAndSet(false);
            List<String> present = text.get();
            if (state || !present.equals(baseline)) {
                retries = !onDifference.getAsBoolean();
                baseline = retries ? List.of() : present;
            }
        } catch (HostException hostIsBeingReplaced) {
            // Skip this comparison. Loading the board into the next host counts as an edit, which causes another.
        }
        return true;
    }

    /** Compares the board with the baseline one last time, on the caller's thread, and stops the watching thread. */
    synchronized void finish() {
        compareWithBaseline();
        finished = true;
        editSignal.release();
    }
}

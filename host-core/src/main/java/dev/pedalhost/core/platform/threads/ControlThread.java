package dev.pedalhost.core.platform.threads;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The one thread that changes the host's structure and makes every lilv call. */
public final class ControlThread implements AutoCloseable {
    /** Tells a control thread which host it belongs to. It is unset on all other threads. */
    private static final ThreadLocal<ControlThread> OWNER = new ThreadLocal<>();

    private final Events events;
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final ExecutorService executor = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            queue,
            job -> Threads.daemon("control", () -> {
                OWNER.set(this);
                job.run();
            }));

    public ControlThread(Events events) {
        this.events = events;
    }

    /** Returns whether the caller runs on a control thread. Code that needs one asserts this, and tests enable that. */
    public static boolean isCurrent() {
        return OWNER.get() != null;
    }

    /** Runs a job on the control thread and waits for its result. What the job throws is thrown here. */
    public <T> T call(Supplier<T> job) {
        if (OWNER.get() == this) {
            return job.get();
        }
        Object requester = Events.requester();
        try {
            return outcomeOf(executor.submit(() -> {
                Events.setRequester(requester);
                return job.get();
            }));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (RejectedExecutionException | CancellationException e) {
            throw new HostException(Reason.CLOSED, "the host is closing");
        }
    }

    /**
     * Waits for a job's result, and defers any interrupt. The job would run all the same, and its caller must know what
     * it did.
     */
    private static <T> T outcomeOf(Future<T> job) throws ExecutionException {
        try {
            return job.get();
        } catch (InterruptedException e) {
            try {
                return outcomeOf(job);
            } finally {
                Thread.currentThread().interrupt();
            }
        }
    }

    public void run(Runnable job) {
        call(() -> {
            job.run();
            return true;
        });
    }

    /** Queues a job that nobody waits for. A refusal becomes a warning. */
    public void later(Runnable job) {
        try {
            executor.execute(() -> {
                Events.setRequester(null);
                try {
                    job.run();
                } catch (HostException e) {
                    events.warn(e.explanation());
                }
            });
        } catch (RejectedExecutionException closing) {
            // The host is closing, so the job no longer matters.
        }
    }

    /** Returns whether other jobs are waiting behind the present one. */
    public boolean hasQueue() {
        return !queue.isEmpty();
    }

    /** Ends the thread and drops the queued jobs. A job may call this as its last step. */
    @Override
    public void close() {
        for (Runnable dropped : executor.shutdownNow()) {
            if (dropped instanceof Future<?> awaited) {
                awaited.cancel(false);
            }
        }
    }
}

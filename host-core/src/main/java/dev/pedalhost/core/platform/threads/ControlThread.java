package dev.pedalhost.core.platform.threads;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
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
    private final ThreadLocal<Boolean> inside = new ThreadLocal<>();
    private final Events events;
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final ExecutorService executor = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            queue,
            job -> Threads.daemon("control", () -> {
                inside.set(true);
                job.run();
            }));

    public ControlThread(Events events) {
        this.events = events;
    }

    /** Runs the job there and waits for it. What it throws is thrown here. */
    public <T> T call(Supplier<T> job) {
        if (inside.get() != null) {
            return job.get();
        }
        Object requester = Events.requester();
        try {
            return outcomeOf(executor.submit(() -> {
                Events.actFor(requester);
                return job.get();
            }));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (RejectedExecutionException | CancellationException e) {
            throw HostException.refused("the host is closing");
        }
    }

    /** An interrupt is kept for later. The job would run all the same, and its caller must know what it did. */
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
                Events.actFor(null);
                try {
                    job.run();
                } catch (HostException e) {
                    events.warn(e.explanation());
                }
            });
        } catch (RejectedExecutionException closing) {
            // What it would have mended is being taken down.
        }
    }

    /** Whether other jobs are waiting for the present one. */
    public boolean hasQueue() {
        return !queue.isEmpty();
    }

    /** Queued jobs are dropped, so it can be the last thing that a job does. */
    @Override
    public void close() {
        for (Runnable dropped : executor.shutdownNow()) {
            if (dropped instanceof Future<?> awaited) {
                awaited.cancel(false);
            }
        }
    }
}

package dev.pedalhost.core.platform.threads;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one thread that changes the host's structure and makes every lilv call. */
public final class ControlThread implements AutoCloseable {
    /** Tells a control thread which host it belongs to. It is unset on all other threads. */
    private static final ThreadLocal<ControlThread> OWNER = new ThreadLocal<>();

    private static final Set<ControlThread> RUNNING = ConcurrentHashMap.newKeySet();

    /**
     * What a busy control thread is doing.
     *
     * @param task the thread's folder in {@code /proc}
     * @param steps a count that grows for as long as the thread gets on with its work
     * @param plugin the URI of the plugin that it has called, or empty
     */
    public record Activity(Path task, long steps, String plugin) {}

    private final Events events;
    private final AtomicLong steps = new AtomicLong();
    private volatile Path task = Path.of("/proc/self");
    private volatile boolean busy;
    private volatile String plugin = "";
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final ExecutorService executor =
            new ThreadPoolExecutor(
                    1,
                    1,
                    0,
                    TimeUnit.SECONDS,
                    queue,
                    job -> Threads.daemon("control", () -> {
                        OWNER.set(this);
                        task = ownTask();
                        RUNNING.add(this);
                        job.run();
                        RUNNING.remove(this);
                    })) {
                @Override
                protected void beforeExecute(Thread thread, Runnable job) {
                    steps.incrementAndGet();
                    busy = true;
                }

                @Override
                protected void afterExecute(Runnable job, @Nullable Throwable failure) {
                    busy = false;
                }
            };

    public ControlThread(Events events) {
        this.events = events;
    }

    /** Returns whether the caller runs on a control thread. Code that needs one asserts this, and tests enable that. */
    public static boolean isCurrent() {
        return OWNER.get() != null;
    }

    private static Path ownTask() {
        try {
            return Path.of("/proc/thread-self").toRealPath();
        } catch (IOException e) {
            return Path.of("/proc/self");
        }
    }

    /** Returns what each busy control thread of this process is doing. Any thread. */
    public static List<Activity> activities() {
        return RUNNING.stream()
                .filter(each -> each.busy)
                .map(each -> new Activity(each.task, each.steps.get(), each.plugin))
                .toList();
    }

    /** Notes that the caller is not stuck, if it is a control thread. A wait that has a limit of its own calls this. */
    public static void noteStep() {
        ControlThread own = OWNER.get();
        if (own != null) {
            own.steps.incrementAndGet();
        }
    }

    /** Runs a call into a plugin on the calling control thread, so that {@link #activities} names that plugin. */
    public static void inPlugin(String uri, Runnable call) {
        ControlThread own = requireNonNull(OWNER.get());
        String outer = own.plugin;
        own.plugin = uri;
        noteStep();
        try {
            call.run();
        } finally {
            own.plugin = outer;
            noteStep();
        }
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

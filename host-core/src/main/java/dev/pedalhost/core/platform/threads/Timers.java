package dev.pedalhost.core.platform.threads;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Runs short jobs after a delay. Its thread starts with the first one, and sleeps while there are none. */
public final class Timers implements AutoCloseable {
    private final ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(
            1, job -> Threads.daemon("timers", job), new ThreadPoolExecutor.DiscardPolicy());

    @SuppressWarnings("FutureReturnValueIgnored") // the job reports its own failures
    public void after(long millis, Runnable job) {
        executor.schedule(() -> runReportingFailure(job), millis, TimeUnit.MILLISECONDS);
    }

    public Future<?> every(long millis, Runnable job) {
        return executor.scheduleAtFixedRate(() -> runReportingFailure(job), millis, millis, TimeUnit.MILLISECONDS);
    }

    /**
     * Runs a job and passes any exception to the thread's uncaught-exception handler. The executor would otherwise
     * store it in a future that nobody reads.
     */
    private static void runReportingFailure(Runnable job) {
        try {
            job.run();
        } catch (RuntimeException | AssertionError e) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }

    /** Returns a trigger that runs the job soon, but no more often than once in so many milliseconds. */
    public Runnable throttled(long millis, Runnable job) {
        AtomicBoolean due = new AtomicBoolean();
        AtomicLong lastRun = new AtomicLong(System.nanoTime() - TimeUnit.MILLISECONDS.toNanos(millis));
        Runnable fire = () -> {
            lastRun.set(System.nanoTime());
            due.set(false);
            job.run();
        };
        return () -> {
            if (due.compareAndSet(false, true)) {
                after(millis - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastRun.get()), fire);
            }
        };
    }

    /** Cancels all jobs and waits for a running one, which may be using something that the caller frees next. */
    @Override
    public void close() {
        executor.shutdownNow();
        Threads.await(1000, executor::isTerminated);
    }
}

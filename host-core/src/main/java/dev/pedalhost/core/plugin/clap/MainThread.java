package dev.pedalhost.core.plugin.clap;

import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The main thread of all CLAP plugins in this process. It is one thread for ever, because plugins' toolkits remember it. Between
 * jobs it serves the plugins' timers and requests, and it sleeps while there are no plugins.
 */
final class MainThread {
    private static final long TICK_MILLIS = 10;
    private static final BlockingQueue<Runnable> JOBS = new LinkedBlockingQueue<>();
    private static final Set<Runnable> TICKS = new CopyOnWriteArraySet<>();

    static {
        Threads.start("clap-main", MainThread::serve);
    }

    private MainThread() {}

    /** Runs a job there, and waits for it. Any other thread. */
    static <T> T call(Supplier<T> job) {
        try {
            return CompletableFuture.supplyAsync(() -> Natives.keepingFloatMode(job), JOBS::add)
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    static void run(Runnable job) {
        call(() -> {
            job.run();
            return true;
        });
    }

    /** Starts or stops running a job about a hundred times a second. Any thread. */
    static void setTicking(Runnable tick, boolean on) {
        if (on) {
            TICKS.add(tick);
        } else {
            TICKS.remove(tick);
        }
    }

    private static void serve() {
        for (long due = System.nanoTime(); ; ) {
            try {
                Runnable job = TICKS.isEmpty() ? JOBS.take() : JOBS.poll(due - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (job != null) {
                    job.run();
                }
                if (System.nanoTime() - due >= 0) {
                    Natives.keepingFloatMode(MainThread::tick);
                    due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS);
                }
            } catch (InterruptedException | RuntimeException bug) {
                // The thread must go on, or every later call would wait for ever.
                Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), bug);
            }
        }
    }

    private static boolean tick() {
        TICKS.forEach(Runnable::run);
        return true;
    }
}

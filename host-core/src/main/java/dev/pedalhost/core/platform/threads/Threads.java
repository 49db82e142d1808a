package dev.pedalhost.core.platform.threads;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Creates the host's threads, and waits for threads and conditions. */
public final class Threads {
    /**
     * The stack size of each thread. Plugins expect as much stack as a C program's main thread has, and only the pages
     * that are touched cost memory.
     */
    private static final long STACK_BYTES = 8 << 20;

    private static final long POLL_NANOS = 100_000;

    private Threads() {}

    public static Thread daemon(String name, Runnable job) {
        Thread thread = new Thread(null, job, name, STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    public static Thread start(String name, Runnable job) {
        Thread thread = daemon(name, job);
        thread.start();
        return thread;
    }

    /**
     * Waits for a thread to end, even if the caller is interrupted, because the caller goes on to free what the thread
     * uses. The interrupt status is restored afterwards.
     */
    public static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException e) {
            join(thread);
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Polls until a condition holds, and returns false on a timeout. It polls because the audio thread, which is often
     * what the caller waits for, cannot signal other threads.
     */
    public static boolean await(long millis, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            long waited = System.nanoTime() - start;
            if (waited > TimeUnit.MILLISECONDS.toNanos(millis)) {
                return false;
            }
            ControlThread.noteStep();
            LockSupport.parkNanos(POLL_NANOS + waited / 16);
        }
        return true;
    }
}

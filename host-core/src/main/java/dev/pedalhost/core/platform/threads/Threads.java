package dev.pedalhost.core.platform.threads;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Makes threads, and waits. */
public final class Threads {
    /** Plugins are written for the stack of a C program's main thread. Only what is touched costs memory. */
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

    /** An interrupt is kept for later, since the caller goes on to free what the thread uses. */
    public static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException e) {
            join(thread);
            Thread.currentThread().interrupt();
        }
    }

    /** Polls for something that the audio thread does, which can signal nobody. False if time ran out. */
    public static boolean await(long millis, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            long waited = System.nanoTime() - start;
            if (waited > TimeUnit.MILLISECONDS.toNanos(millis)) {
                return false;
            }
            LockSupport.parkNanos(POLL_NANOS + waited / 16);
        }
        return true;
    }
}

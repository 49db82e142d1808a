package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.AudioThreadPool;

/** Activates the audio thread pool while a graph's parallel branches save more time than waking its threads costs. */
public final class ThreadPoolTuner {
    /**
     * The saving per cycle above which the pool is activated. Waking a thread and moving its buffers between cores
     * costs about 20 us. {@link #OFF_NANOS} is lower, so that the pool does not keep switching on and off.
     */
    private static final long ON_NANOS = 50_000;

    private static final long OFF_NANOS = 30_000;

    private final AudioThreadPool threadPool;
    private volatile boolean parallel;

    public ThreadPoolTuner(AudioThreadPool threadPool) {
        this.threadPool = threadPool;
    }

    /** Returns whether the schedule can run in parallel at all, and so needs tuning. */
    public boolean canRunInParallel(Schedule schedule) {
        return threadPool.threads() > 1 && schedule.hasBranches();
    }

    public synchronized void tune(Schedule schedule) {
        parallel = canRunInParallel(schedule)
                && schedule.savingNanos(threadPool.threads()) > (parallel ? OFF_NANOS : ON_NANOS);
        threadPool.setActive(parallel);
    }

    /** Returns the number of threads that currently run the cycles. */
    public int threadsInUse() {
        return parallel ? threadPool.threads() : 1;
    }
}

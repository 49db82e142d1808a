package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.AudioThreadPool;

/** Puts the helper threads to work while a graph's branches are heavy enough to pay for waking them. */
public final class ThreadPoolTuner {
    /** Waking a helper and moving its buffers between cores costs some 20 us. The gap keeps it from flapping. */
    private static final long ON_NANOS = 50_000;

    private static final long OFF_NANOS = 30_000;

    private final AudioThreadPool threadPool;
    private volatile boolean parallel;

    public ThreadPoolTuner(AudioThreadPool threadPool) {
        this.threadPool = threadPool;
    }

    /** Whether there is anything to decide. */
    public boolean matters(Schedule schedule) {
        return threadPool.threads() > 1 && schedule.hasBranches();
    }

    public synchronized void tune(Schedule schedule) {
        parallel = matters(schedule) && schedule.savingNanos(threadPool.threads()) > (parallel ? OFF_NANOS : ON_NANOS);
        threadPool.setActive(parallel);
    }

    /** How many threads run the cycles at present. */
    public int threadsInUse() {
        return parallel ? threadPool.threads() : 1;
    }
}

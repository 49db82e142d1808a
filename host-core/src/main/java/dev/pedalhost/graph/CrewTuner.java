package dev.pedalhost.graph;

import dev.pedalhost.kernel.Crew;

/** Puts the helper threads to work while a graph's branches are heavy enough to pay for waking them. */
public final class CrewTuner {
    /** Waking a helper and moving its buffers between cores costs some 20 us. The gap keeps it from flapping. */
    private static final long ON_NANOS = 50_000;

    private static final long OFF_NANOS = 30_000;

    private final Crew crew;
    private volatile boolean parallel;

    public CrewTuner(Crew crew) {
        this.crew = crew;
    }

    /** Whether there is anything to decide. */
    public boolean matters(Schedule schedule) {
        return crew.threads() > 1 && schedule.hasBranches();
    }

    public synchronized void tune(Schedule schedule) {
        parallel = matters(schedule) && schedule.savingNanos(crew.threads()) > (parallel ? OFF_NANOS : ON_NANOS);
        crew.setOnDuty(parallel);
    }

    /** How many threads run the cycles at present. */
    public int threadsInUse() {
        return parallel ? crew.threads() : 1;
    }
}

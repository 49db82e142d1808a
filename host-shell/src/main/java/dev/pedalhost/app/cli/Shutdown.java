package dev.pedalhost.app.cli;

import dev.pedalhost.core.audio.kernel.ProcessEnd;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shuts the process down in order and within a time limit, whether it ends by itself or by a signal. */
final class Shutdown {
    // Supervisors and test rigs allow a second between SIGTERM and SIGKILL.
    private static final long TIMEOUT_MILLIS = 650;
    private static final long MAX_FINISHING_MILLIS = 10_000;
    private static final long LAST_RESORT_MILLIS = 200;
    private static final long MAX_HALT_MILLIS = 2000;

    /**
     * Added to the exit status under supervision, so that libexec/supervise can tell a deliberate exit from a crash.
     */
    private static final int DELIBERATE_EXIT_OFFSET = 100;

    private final Deque<Runnable> steps = new ArrayDeque<>();
    private final CompletableFuture<Integer> requestedStatus = new CompletableFuture<>();
    private final AtomicBoolean ending = new AtomicBoolean();
    private final AtomicInteger finishing = new AtomicInteger();
    private volatile boolean enforced;
    private volatile int signalStatus;
    private volatile Runnable first = () -> {};
    private volatile Consumer<Runnable> lastResort = onProgress -> {};

    Shutdown() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> end(signalStatus), "signal"));
    }

    /** Makes the process end in time even if a plugin has frozen Java, or hangs in a destructor. */
    void enforce() {
        ProcessEnd.enforceTermination();
        enforced = true;
    }

    private void exitWithin(long millis, int status) {
        if (enforced) {
            ProcessEnd.exitWithin((int) (millis / 1000), status);
        }
    }

    /** Registers a shutdown step. Steps run in the reverse order of their registration. */
    synchronized void addStep(Runnable step) {
        steps.push(step);
    }

    /** Sets the one shutdown step that runs first, because it must not wait behind the others. */
    void setFirstStep(Runnable step) {
        first = step;
    }

    /**
     * Sets a fallback that runs on a thread of its own if the shutdown steps take too long. It is given a job to
     * run whenever it has made progress, and the shutdown waits for as long as it does.
     */
    void onTimeout(Consumer<Runnable> step) {
        lastResort = step;
    }

    /** Runs a job, such as a save, for which a shutdown waits longer than usual. */
    boolean finishing(BooleanSupplier job) {
        finishing.incrementAndGet();
        try {
            return job.getAsBoolean();
        } finally {
            finishing.decrementAndGet();
        }
    }

    /** Makes a signal end the process with status 1, so that an interrupted job does not look like a success. */
    void failOnSignal() {
        signalStatus = 1;
    }

    void request(int status) {
        requestedStatus.complete(status);
    }

    int awaitRequest() {
        return requestedStatus.join();
    }

    /**
     * Runs the shutdown steps and ends the process; it never returns, and later callers block. It halts the JVM, which
     * would otherwise exit with status 143 after SIGTERM.
     */
    void end(int status) {
        if (ending.getAndSet(true)) {
            while (true) {
                LockSupport.park();
            }
        }
        int exitStatus = Background.isSupervised() ? DELIBERATE_EXIT_OFFSET + status : status;
        exitWithin(MAX_FINISHING_MILLIS + MAX_HALT_MILLIS, exitStatus);
        Thread closer = Threads.start("closer", this::runSteps);
        long deadline = System.nanoTime() + MAX_FINISHING_MILLIS * 1_000_000;
        boolean closed = Threads.await(TIMEOUT_MILLIS, () -> !closer.isAlive());
        while (!closed && finishing.get() > 0 && System.nanoTime() < deadline) {
            closed = Threads.await(TIMEOUT_MILLIS, () -> !closer.isAlive());
        }
        if (!closed) {
            runLastResort(deadline);
        }
        System.out.flush();
        exitWithin(MAX_HALT_MILLIS, exitStatus);
        Runtime.getRuntime().halt(exitStatus);
    }

    private void runLastResort(long deadline) {
        AtomicBoolean progressed = new AtomicBoolean(true);
        Thread thread = Threads.start("last-resort", () -> lastResort.accept(() -> progressed.set(true)));
        while (thread.isAlive() && progressed.getAndSet(false)) {
            Threads.await(LAST_RESORT_MILLIS, () -> !thread.isAlive());
            if (System.nanoTime() > deadline) {
                return;
            }
        }
    }

    private void runSteps() {
        first.run();
        for (Runnable step = nextStep(); step != null; step = nextStep()) {
            try {
                step.run();
            } catch (HostException e) {
                Log.print(e.explanation());
            }
        }
    }

    private synchronized @Nullable Runnable nextStep() {
        return steps.poll();
    }
}

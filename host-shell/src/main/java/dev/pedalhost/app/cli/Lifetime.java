package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Takes the process down in order, and in time, whether it ends by itself or by a signal. */
final class Lifetime {
    // Supervisors and test rigs allow a second between SIGTERM and SIGKILL.
    private static final long TIMEOUT_MILLIS = 650;
    private static final long LAST_RESORT_MILLIS = 200;

    /** Added to the status, so that libexec/supervise can tell this end from a crash. */
    private static final int ON_PURPOSE = 100;

    private final Deque<Runnable> steps = new ArrayDeque<>();
    private final CompletableFuture<Integer> asked = new CompletableFuture<>();
    private final AtomicBoolean ending = new AtomicBoolean();
    private volatile int signalStatus;
    private volatile Runnable first = () -> {};
    private volatile Runnable lastResort = () -> {};

    Lifetime() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> end(signalStatus), "signal"));
    }

    /** Steps run in the opposite order of this. */
    synchronized void atEnd(Runnable step) {
        steps.push(step);
    }

    /** For the one step that must not wait behind the others. */
    void beforeEnd(Runnable step) {
        first = step;
    }

    /** Runs beside the steps if they take too long. */
    void ifLate(Runnable step) {
        lastResort = step;
    }

    /** For a job that a signal leaves unfinished, and that must not look like a success then. */
    void failOnSignal() {
        signalStatus = 1;
    }

    void askToEnd(int status) {
        asked.complete(status);
    }

    int awaitRequest() {
        return asked.join();
    }

    /** Does not return to the first caller. It halts, since a JVM would exit with 143 after SIGTERM. */
    void end(int status) {
        if (ending.getAndSet(true)) {
            while (true) {
                LockSupport.park();
            }
        }
        Thread closer = Threads.start("closer", this::runSteps);
        if (!Threads.await(TIMEOUT_MILLIS, () -> !closer.isAlive())) {
            Threads.start("last-resort", lastResort);
            Threads.await(LAST_RESORT_MILLIS, () -> !closer.isAlive());
        }
        System.out.flush();
        Runtime.getRuntime().halt(Background.isSupervised() ? ON_PURPOSE + status : status);
    }

    private void runSteps() {
        first.run();
        for (Runnable step = nextStep(); step != null; step = nextStep()) {
            try {
                step.run();
            } catch (HostException e) {
                Log.say(e.explanation());
            }
        }
    }

    private synchronized @Nullable Runnable nextStep() {
        return steps.poll();
    }
}

package dev.pedalhost.core.isolation;

import dev.pedalhost.core.audio.kernel.ProcessEnd;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.ChildProcesses;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Progress;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The process of one isolated plugin. It is killed when it hangs, grows too large or talks nonsense. Any thread. */
final class PluginProcess {
    private static final long MEMORY_CHECK_MILLIS = 100;
    private static final long EXIT_MILLIS = 500;

    // How long a call may go without progress: with all threads asleep, and in all.
    private static final long MAX_ASLEEP_MILLIS = 2000;
    private static final long MAX_COMPUTING_MILLIS = 10_000;

    // Java reports a process that a signal has ended with this status, plus the signal's number.
    private static final int SIGNALLED = 128;
    private static final int SIGKILL = 9;
    private static final int START_ATTEMPTS = 3;

    final Channel channel = new Channel();

    private final String uri;
    private final Process process;
    private final Path folder;
    private final Runnable onLoss;
    private final Future<?> memoryCheck;
    private final AtomicBoolean lost = new AtomicBoolean();

    /** Why the host has killed the process, or null if it has not. */
    private volatile @Nullable String verdict;

    /** Tries several times, because a kill from outside can hit the process before Java has it. */
    private static Process start(ProcessBuilder builder, String uri) {
        for (int attempt = 1; ; attempt++) {
            try {
                return builder.start();
            } catch (IOException e) {
                if (attempt == START_ATTEMPTS) {
                    throw new HostException(
                            Reason.INSTANTIATION_FAILED,
                            HostException.cannot("start a process for " + uri, e)
                                    .explanation());
                }
            }
        }
    }

    /** Starts the process. {@code onLoss} runs once, on any thread, when it ends. */
    PluginProcess(Isolator isolator, String uri, Runnable onLoss) {
        this.uri = uri;
        this.onLoss = onLoss;
        // The URI is there for whoever lists the processes.
        process = start(ChildProcesses.java(isolator.program(), List.of(uri)), uri);
        folder = Path.of("/proc/" + process.pid());
        long maxBytes = isolator.options().maxBytes();
        memoryCheck = isolator.timers().every(MEMORY_CHECK_MILLIS, () -> {
            if (!process.isAlive()) { // A process that the plugin has started may keep the pipe open.
                lose();
            } else if (Progress.residentBytes(folder) > maxBytes) {
                kill("took more than " + (maxBytes >> 20) + " MiB of memory");
            }
        });
    }

    /** Starts reading. The notices come on the reading thread. */
    void listen(BiConsumer<Op, PacketReader> notices) {
        channel.start(process.getInputStream(), process.getOutputStream(), notices, nonsense -> {
            if (nonsense || !Threads.await(EXIT_MILLIS, () -> !process.isAlive())) {
                kill("has damaged its process");
            }
            lose();
        });
    }

    long id() {
        return process.pid();
    }

    /** Makes a call, and throws if the process is lost before it has answered. */
    PacketReader call(Line line, Op op, PacketWriter request, Line.Handler callsBack) {
        try {
            return replyOrLoss(isLost() ? null : line.call(op, request, callsBack, new HangCheck()));
        } catch (HostException refusal) {
            throw refusal;
        } catch (RuntimeException e) {
            kill("was cut off in the middle of a call"); // Its next answer would be taken for another call's.
            throw e;
        }
    }

    /** Makes a call on the control line, for which the process has a fixed time. */
    void callWithin(long millis, Op op, Line.Handler callsBack) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        replyOrLoss(channel.control.call(op, new PacketWriter(), callsBack, () -> {
            if (System.nanoTime() - deadline >= 0) {
                kill("did not end in time");
            }
        }));
    }

    private PacketReader replyOrLoss(@Nullable PacketReader reply) {
        if (reply == null) {
            throw HostException.refused(uri + ": it " + cause());
        }
        return reply;
    }

    /** Kills the process if a call goes on without progress. */
    private final class HangCheck implements Runnable {
        private @Nullable Progress progress;
        private long waited;
        private long asleep;

        @Override
        public void run() {
            ControlThread.noteStep();
            if (progress == null || progress.hasAdvanced()) {
                progress = progress == null ? new Progress(folder, folder) : progress;
                waited = 0;
                asleep = 0;
            }
            waited += Line.POLL_MILLIS;
            asleep += progress.isBusy() ? 0 : Line.POLL_MILLIS;
            if (asleep >= MAX_ASLEEP_MILLIS || waited >= MAX_COMPUTING_MILLIS) {
                kill("stopped answering");
            }
        }
    }

    /** Kills the process. {@code cause} is a clause that follows the plugin's name, and counts unless it has ended already. */
    void kill(String cause) {
        if (!isLost() && process.isAlive()) {
            verdict = cause;
        }
        lose();
    }

    private void lose() {
        if (!lost.getAndSet(true)) {
            Natives.killGroup(process.pid());
            process.toHandle().destroyForcibly(); // It has no group of its own while it starts.
            memoryCheck.cancel(false);
            onLoss.run();
            channel.close();
        }
    }

    boolean isLost() {
        return lost.get();
    }

    /** Waits a moment for a process that is dying to be known as lost. */
    void awaitLoss() {
        Threads.await(EXIT_MILLIS, this::isLost);
    }

    private int exitStatus() {
        return Threads.await(EXIT_MILLIS, () -> !process.isAlive()) ? process.exitValue() : SIGNALLED;
    }

    /** Returns whether something other than the host has killed the process. */
    boolean wasKilled() {
        return isLost() && verdict == null && exitStatus() == SIGNALLED + SIGKILL;
    }

    /** Says why the process was lost, in a clause that follows the plugin's name. */
    String cause() {
        String known = verdict;
        if (known != null) {
            return known;
        }
        int status = exitStatus();
        if (status > SIGNALLED) {
            return status == SIGNALLED + SIGKILL ? "was killed" : "was ended by signal " + (status - SIGNALLED);
        }
        return status == ProcessEnd.FATAL_STATUS
                ? "crashed or called exit"
                : "crashed, or ended its process with status " + status;
    }
}

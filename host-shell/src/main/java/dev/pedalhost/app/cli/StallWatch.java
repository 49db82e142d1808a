package dev.pedalhost.app.cli;

import dev.pedalhost.core.audio.kernel.ProcessEnd;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Systemd;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Progress;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/**
 * Reports a control thread that is stuck, and ends the process if something will start it again. It also tells the supervisor and
 * systemd each second that Java still runs, because they must end a process that has frozen as a whole.
 */
final class StallWatch {
    private static final long ROUND_NANOS = 1_000_000_000;

    // Rounds are counted instead of time, so that suspending the machine does not look like a hang.
    private static final int REPORT_ROUNDS = 4;
    private static final int END_ROUNDS = 12;

    /** The variable that names the pipe from which libexec/supervise reads the signs of life. */
    private static final String HEARTBEAT = "PEDALHOST_HEARTBEAT";

    private static final class Stall {
        final Progress progress;
        int rounds;

        Stall(ControlThread.Activity activity) {
            progress = new Progress(Path.of("/proc/self"), activity.task());
        }
    }

    private Map<ControlThread.Activity, Stall> stalls = Map.of();

    private StallWatch() {}

    static void start() {
        Threads.start("stall-watch", new StallWatch()::run);
    }

    private void run() {
        while (true) {
            beat();
            LockSupport.parkNanos(ROUND_NANOS);
            Map<ControlThread.Activity, Stall> next = new HashMap<>();
            for (ControlThread.Activity activity : ControlThread.activities()) {
                Stall stall = stalls.containsKey(activity) ? stalls.get(activity) : new Stall(activity);
                stall.rounds = stall.progress.hasAdvanced() ? 0 : stall.rounds + 1;
                judge(activity, stall.rounds);
                next.put(activity, stall);
            }
            stalls = next;
        }
    }

    private static void judge(ControlThread.Activity activity, int rounds) {
        String where = activity.plugin().isEmpty() ? "" : " in " + activity.plugin();
        boolean isRestarted = Background.isSupervised() || Systemd.isWatching();
        if (rounds == REPORT_ROUNDS) {
            Log.print("the host is stuck" + where + ", so the board cannot be changed"
                    + (isRestarted ? "" : "; with --supervise it would be restarted"));
        } else if (rounds == END_ROUNDS && isRestarted) {
            Log.print("the host has been stuck" + where + " for " + END_ROUNDS + " seconds, so it ends");
            Natives.exitNow(ProcessEnd.FATAL_STATUS);
        }
    }

    private static void beat() {
        String pipe = System.getenv(HEARTBEAT);
        try {
            if (pipe != null) {
                // It is opened for reading too, so that this does not wait if the supervisor has gone.
                try (RandomAccessFile supervisor = new RandomAccessFile(pipe, "rw")) {
                    supervisor.write('\n');
                }
            }
            Systemd.notifyAlive();
        } catch (IOException e) {
            // Whoever misses the sign restarts the host, which is all that could be done here.
        }
    }
}

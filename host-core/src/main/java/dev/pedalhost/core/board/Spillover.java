package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Instance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The boards that have been left and still ring. Each is freed once it is silent or its time is up. Control thread. */
final class Spillover {
    /** Each one costs as much time as it did on stage. */
    private static final int MAX_BOARDS = 2;

    private static final long LOOK_MILLIS = 100;

    /** -80 dB. */
    private static final float SILENT = 1e-4f;

    /** Longer than the gaps between the repeats of most echoes. */
    private static final long QUIET_NANOS = 3_000_000_000L;

    private static final class Ringing {
        final Standby.Tail tail;
        final List<Instance> instances;
        final long since = System.nanoTime();
        long lastHeard = since;
        boolean fading;

        Ringing(Standby.Tail tail, List<Instance> instances) {
            this.tail = tail;
            this.instances = instances;
        }
    }

    private final HostContext context;
    private final Driver driver;
    private final Duration longest;
    private final List<Ringing> boards = new ArrayList<>();

    Spillover(HostContext context, Driver driver, Duration longest) {
        this.context = context;
        this.driver = driver;
        this.longest = longest;
    }

    void add(Standby.Tail tail, List<Instance> instances) {
        assert ControlThread.isCurrent();
        Ringing ringing = new Ringing(tail, instances);
        boards.add(ringing);
        boards.subList(0, Math.max(0, boards.size() - MAX_BOARDS)).forEach(this::fadeOut);
        later(LOOK_MILLIS, () -> look(ringing));
    }

    int count() {
        return boards.size();
    }

    private void look(Ringing board) {
        if (board.fading) {
            return;
        }
        long now = System.nanoTime();
        board.lastHeard = board.tail.takePeak() > SILENT ? now : board.lastHeard;
        if (now - board.lastHeard > QUIET_NANOS || now - board.since > longest.toNanos()) {
            fadeOut(board);
        } else {
            later(LOOK_MILLIS, () -> look(board));
        }
    }

    private void fadeOut(Ringing board) {
        if (!board.fading) {
            board.fading = true;
            board.tail.takePeak();
            board.tail.fadeOut();
            freeOnceSilent(board, 0);
        }
    }

    /** By what is heard, since cycles can fall behind the clock. One plugin at a time, so that a switch can come between. */
    private void freeOnceSilent(Ringing board, int looks) {
        later(2L * Fades.MILLIS + 2000L * driver.period() / driver.sampleRate(), () -> {
            if (boards.contains(board) && board.tail.takePeak() > 0 && looks < 10) {
                freeOnceSilent(board, looks + 1);
            } else {
                free(board);
            }
        });
    }

    private void free(Ringing board) {
        if (board.instances.isEmpty()) {
            boards.remove(board);
        } else {
            board.instances.remove(board.instances.size() - 1).close();
            context.control().later(() -> free(board));
        }
    }

    private void later(long millis, Runnable job) {
        context.timers().after(millis, () -> context.control().later(job));
    }

    /** Stops them all at once. */
    void close() {
        for (Ringing board : boards) {
            board.fading = true;
            board.instances.forEach(Instance::close);
            board.instances.clear();
        }
        boards.clear();
    }
}

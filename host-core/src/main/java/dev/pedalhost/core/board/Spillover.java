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

/**
 * Holds the boards that have been replaced and still ring out. Each is freed once it is silent or its time is up.
 * Control thread only.
 */
final class Spillover {
    /** How many boards may ring out at once. Each costs as much DSP time as it did while it played. */
    private static final int MAX_BOARDS = 2;

    private static final long POLL_MILLIS = 100;

    /** The peak level up to which a board counts as silent, which is -80 dB. */
    private static final float SILENT = 1e-4f;

    /**
     * How long a board must be silent before it is freed. This is longer than the gaps between the repeats of most
     * echoes.
     */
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
    private final Duration maxTail;
    private final List<Ringing> boards = new ArrayList<>();

    Spillover(HostContext context, Driver driver, Duration maxTail) {
        this.context = context;
        this.driver = driver;
        this.maxTail = maxTail;
    }

    void add(Standby.Tail tail, List<Instance> instances) {
        assert ControlThread.isCurrent();
        Ringing ringing = new Ringing(tail, instances);
        boards.add(ringing);
        boards.subList(0, Math.max(0, boards.size() - MAX_BOARDS)).forEach(this::fadeOut);
        later(POLL_MILLIS, () -> poll(ringing));
    }

    int count() {
        return boards.size();
    }

    private void poll(Ringing board) {
        if (board.fading) {
            return;
        }
        long now = System.nanoTime();
        board.lastHeard = board.tail.takePeak() > SILENT ? now : board.lastHeard;
        if (now - board.lastHeard > QUIET_NANOS || now - board.since > maxTail.toNanos()) {
            fadeOut(board);
        } else {
            later(POLL_MILLIS, () -> poll(board));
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

    /**
     * Frees a board once its fade-out has ended. That is judged by its peak level, since cycles can fall behind the
     * clock. Its plugins are closed one job at a time, so that a board change can run in between.
     */
    private void freeOnceSilent(Ringing board, int polls) {
        later(2L * Fades.MILLIS + 2000L * driver.period() / driver.sampleRate(), () -> {
            if (boards.contains(board) && board.tail.takePeak() > 0 && polls < 10) {
                freeOnceSilent(board, polls + 1);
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

    /** Closes all boards that ring out at once, without a fade. */
    void close() {
        for (Ringing board : boards) {
            board.fading = true;
            board.instances.forEach(Instance::close);
            board.instances.clear();
        }
        boards.clear();
    }

    /** Fades out every board that still rings. */
    void fadeOutAll() {
        boards.forEach(this::fadeOut);
    }
}

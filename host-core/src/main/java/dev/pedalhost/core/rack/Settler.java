package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Plugin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a plugin unheard, faster than real time, until it has settled: its smoothed controls have arrived, its worker has
 * loaded what it was asked for, and its filters have stopped moving. Control thread only.
 */
final class Settler {
    /** Smoothing cannot be seen in the output of a silent input, so every plugin runs for at least this long. */
    private static final int MIN_AUDIO_MILLIS = 300;

    private static final int MAX_AUDIO_MILLIS = 5000;
    private static final int WINDOW_MILLIS = 100;

    /** Bounds the time spent in the plugin's run, so that a heavy plugin does not hold up a load. */
    private static final long MAX_RUN_NANOS = 300_000_000;

    /** Bounds the time spent waiting for the plugin's worker. */
    private static final long MAX_WORK_NANOS = 2_000_000_000;

    private static final long WORK_POLL_NANOS = 200_000;

    /** A change below this level, -80 dB, counts as none. */
    private static final float SILENT = 1e-4f;

    /** A sound whose peaks move by less than this share of its size from one window to the next is steady. */
    private static final float STEADY_SHARE = 0.03f;

    private static final float TEST_LEVEL = 0.25f;

    private final Node node;
    private final Plugin plugin;
    private final int sampleRate;
    private final float[] inputLevels;
    private final int outputs;
    private long workNanos;

    /** {@code inputLevels} holds the constant signal that each audio input has while nobody plays. */
    Settler(Node node, Plugin plugin, int sampleRate, float[] inputLevels) {
        this.node = node;
        this.plugin = plugin;
        this.sampleRate = sampleRate;
        this.inputLevels = inputLevels;
        outputs = node.info().audioPorts(false).size();
    }

    /** Returns whether the plugin is an effect. A synth or a sequencer would run ahead, and so is not run unheard. */
    private boolean applies() {
        return inputLevels.length > 0 && outputs > 0 && plugin.canRunUnheard();
    }

    /** Settles a plugin that has just been started, and returns what it then puts out. */
    IdleOutput settle() {
        assert ControlThread.isCurrent();
        IdleOutput[] result = {IdleOutput.silence(outputs)};
        if (applies()) {
            node.whilePaused(() -> result[0] = runUntilSteady());
        }
        return result[0];
    }

    /** Runs a plugin that has been given a new state only until its worker has loaded that. */
    void finishWork() {
        if (applies()) {
            node.whilePaused(this::serveWorker);
        }
    }

    /** Returns whether the plugin is an effect that puts out nothing for a step at its inputs. */
    boolean swallowsInput() {
        if (!applies()) {
            return false;
        }
        Window answer = new Window(outputs);
        float[] step = new float[inputLevels.length];
        Arrays.fill(step, TEST_LEVEL);
        node.whilePaused(() -> {
            serveWorker();
            run(MIN_AUDIO_MILLIS);
            node.runUnheard(sampleRate * MIN_AUDIO_MILLIS / 1000, step, answer.lowest, answer.highest);
            run(MIN_AUDIO_MILLIS);
        });
        return answer.toIdleOutput().silent();
    }

    private IdleOutput runUntilSteady() {
        long start = System.nanoTime();
        serveWorker();
        Window last = run(WINDOW_MILLIS);
        for (int millis = WINDOW_MILLIS;
                millis < MAX_AUDIO_MILLIS
                        && node.fault() == null
                        && System.nanoTime() - start - workNanos < MAX_RUN_NANOS;
                millis += WINDOW_MILLIS) {
            if (!plugin.isIdle()) {
                serveWorker();
            }
            Window before = last;
            last = run(WINDOW_MILLIS);
            if (millis + WINDOW_MILLIS >= MIN_AUDIO_MILLIS && last.continues(before)) {
                break;
            }
        }
        return last.toIdleOutput();
    }

    /** Runs single blocks, which hand work to the worker and take its results, until two in a row have left none. */
    private void serveWorker() {
        long start = System.nanoTime();
        for (int idleBlocks = 0;
                idleBlocks < 2 && node.fault() == null && workNanos + System.nanoTime() - start < MAX_WORK_NANOS; ) {
            run(0);
            idleBlocks = plugin.isIdle() ? idleBlocks + 1 : 0;
            if (idleBlocks == 0) {
                LockSupport.parkNanos(WORK_POLL_NANOS + (System.nanoTime() - start) / 16);
            }
        }
        workNanos += System.nanoTime() - start;
    }

    /** Runs the plugin for that much audio, and for at least one block. */
    private Window run(int millis) {
        Window window = new Window(outputs);
        node.runUnheard(Math.max(1, sampleRate * millis / 1000), inputLevels, window.lowest, window.highest);
        return window;
    }

    /** The range of each output's samples over a stretch of time. */
    private static final class Window {
        final float[] lowest;
        final float[] highest;

        Window(int outputs) {
            lowest = new float[outputs];
            highest = new float[outputs];
            Arrays.fill(lowest, Float.MAX_VALUE);
            Arrays.fill(highest, -Float.MAX_VALUE);
        }

        boolean continues(Window before) {
            for (int i = 0; i < lowest.length; i++) {
                float tolerance = SILENT + STEADY_SHARE * Math.max(0, highest[i] - lowest[i]);
                if (Math.abs(lowest[i] - before.lowest[i]) > tolerance
                        || Math.abs(highest[i] - before.highest[i]) > tolerance) {
                    return false;
                }
            }
            return true;
        }

        IdleOutput toIdleOutput() {
            List<Float> levels = new ArrayList<>();
            boolean silent = true;
            for (int i = 0; i < lowest.length; i++) {
                float middle = (lowest[i] + highest[i]) / 2;
                levels.add(Float.isFinite(middle) ? middle : 0);
                silent &= lowest[i] > -SILENT && highest[i] < SILENT;
            }
            return new IdleOutput(levels, silent);
        }
    }
}

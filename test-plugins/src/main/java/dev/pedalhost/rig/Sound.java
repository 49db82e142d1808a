package dev.pedalhost.rig;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measures recorded samples. */
public final class Sound {
    /** The length of a window over which the level is measured. It holds whole periods of {@link #tone}. */
    public static final int WINDOW = 256;

    private final float[] samples;

    public Sound(float[] samples) {
        this.samples = samples.clone();
    }

    /** Returns one period of a sine at 375 Hz. */
    public static float[] tone(float peak) {
        float[] loop = new float[WINDOW / 2];
        for (int i = 0; i < loop.length; i++) {
            loop[i] = peak * (float) Math.sin(2 * Math.PI * i / loop.length);
        }
        return loop;
    }

    public static double decibels(double ratio) {
        return 20 * Math.log10(Math.max(ratio, 1e-10));
    }

    public double peak() {
        return IntStream.range(0, samples.length)
                .mapToDouble(i -> Math.abs(samples[i]))
                .max()
                .orElse(0);
    }

    public double largestStep() {
        return IntStream.range(1, samples.length)
                .mapToDouble(i -> Math.abs(samples[i] - samples[i - 1]))
                .max()
                .orElse(0);
    }

    /** Returns the RMS level of each whole window, without its DC offset. */
    public DoubleStream levels() {
        return IntStream.range(0, samples.length / WINDOW).mapToDouble(window -> {
            double sum = 0;
            double squares = 0;
            for (int i = window * WINDOW; i < (window + 1) * WINDOW; i++) {
                sum += samples[i];
                squares += (double) samples[i] * samples[i];
            }
            return Math.sqrt(Math.max(0, squares - sum * sum / WINDOW) / WINDOW);
        });
    }

    public double lowestLevel() {
        return levels().min().orElseThrow();
    }

    public double highestLevel() {
        return levels().max().orElseThrow();
    }

    /** Returns the length of the longest run of zeros. */
    public int longestHole() {
        int longest = 0;
        int run = 0;
        for (float sample : samples) {
            run = sample == 0 ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest;
    }
}

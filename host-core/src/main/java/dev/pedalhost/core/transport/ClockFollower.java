package dev.pedalhost.core.transport;

/** Estimates a tempo from MIDI clock ticks. It is not thread-safe. */
final class ClockFollower {
    private static final int TICKS_PER_BEAT = 24;
    private static final int WINDOW = 4 * TICKS_PER_BEAT;
    private static final double GAP_SECONDS = 0.2;

    /**
     * The relative change of tempo up to which no new tempo is reported. A millisecond of jitter over the window moves
     * the estimate by about this much.
     */
    private static final double JITTER_TOLERANCE = 0.0005;

    private final int sampleRate;
    private final int[] times = new int[WINDOW + 1];
    private long ticks;
    private double reported;

    ClockFollower(int sampleRate) {
        this.sampleRate = sampleRate;
    }

    /**
     * Records a clock tick at a frame time, which may wrap around. Returns the new tempo if it has changed, at most
     * once a beat, and otherwise NaN.
     */
    float tick(int frameTime) {
        if (ticks > 0 && frameTime - timeOf(ticks - 1) > GAP_SECONDS * sampleRate) {
            ticks = 0;
            reported = 0;
        }
        long tick = ticks++;
        times[(int) (tick % times.length)] = frameTime;
        if (tick == 0 || tick % TICKS_PER_BEAT != 0) {
            return Float.NaN;
        }
        long span = Math.min(tick, WINDOW);
        double tempo = 60.0 * sampleRate * span / TICKS_PER_BEAT / Math.max(1, frameTime - timeOf(tick - span));
        tempo = Math.max(Transport.MIN_TEMPO, Math.min(Math.rint(tempo * 100) / 100, Transport.MAX_TEMPO));
        if (Math.abs(tempo - reported) <= tempo * JITTER_TOLERANCE) {
            return Float.NaN;
        }
        reported = tempo;
        return (float) tempo;
    }

    private int timeOf(long tick) {
        return times[(int) (tick % times.length)];
    }
}

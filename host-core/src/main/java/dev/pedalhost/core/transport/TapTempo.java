package dev.pedalhost.core.transport;

import java.util.ArrayDeque;
import java.util.Deque;

/** Computes a tempo from the last few taps. It is thread-safe. */
final class TapTempo {
    private static final int MAX_TAPS = 5;

    /** An interval that is longer or shorter than the previous one by more than this factor discards the older taps. */
    private static final double MAX_INTERVAL_RATIO = 1.5;

    private final Deque<Long> taps = new ArrayDeque<>();
    private final float slowest;
    private final float fastest;
    private long lastBeat;

    TapTempo(float slowest, float fastest) {
        this.slowest = slowest;
        this.fastest = fastest;
    }

    /**
     * Records a tap and returns the tempo in beats per minute, or NaN unless the last two taps give a tempo within the
     * allowed range.
     */
    synchronized float tap(long nanos) {
        long beat = taps.isEmpty() ? 0 : nanos - taps.getLast();
        boolean plausible = beat > 0 && tempoOf(beat) >= slowest && tempoOf(beat) <= fastest;
        int kept = !plausible
                ? 0
                : beat > lastBeat * MAX_INTERVAL_RATIO || beat < lastBeat / MAX_INTERVAL_RATIO ? 1 : MAX_TAPS - 1;
        while (taps.size() > kept) {
            taps.removeFirst();
        }
        taps.add(nanos);
        lastBeat = beat;
        return plausible ? tempoOf((nanos - taps.getFirst()) / (taps.size() - 1)) : Float.NaN;
    }

    private static float tempoOf(long beatNanos) {
        return Math.round(600e9 / beatNanos) / 10f;
    }
}

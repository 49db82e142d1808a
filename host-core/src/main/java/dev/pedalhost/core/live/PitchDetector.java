package dev.pedalhost.core.live;

/**
 * Finds the pitch of a string. One thread at a time.
 *
 * <p>The period comes from the autocorrelation, which needs no fundamental. A stiff string's upper partials are sharp and
 * pull that period with them, so the first partials are then measured one by one, and the fundamental is fitted to them.
 */
final class PitchDetector {
    private static final double LOWEST_HERTZ = 25;
    private static final double HIGHEST_HERTZ = 2200;

    /** A signal below this level, -66 dB, counts as none. */
    private static final double MIN_LEVEL = 5e-4;

    /** A signal that matches itself less well than this has no pitch. */
    private static final double MIN_MATCH = 0.7;

    /** The period is the shortest lag whose match reaches this share of the best one. */
    private static final double MATCH_SHARE = 0.93;

    private static final double PERIOD_SECONDS = 0.11;
    private static final double MIN_PARTIAL_SECONDS = 0.15;
    private static final double MAX_PARTIAL_SECONDS = 0.4;
    private static final int PARTIAL_PERIODS = 12;
    private static final int PARTIALS = 6;

    /** A partial with less than this share of the strongest one's power, -40 dB, is left out. */
    private static final double MIN_POWER_SHARE = 1e-4;

    /** Partial k of a string lies at k times the square root of 1 + B k², with B below this. */
    private static final double MAX_STIFFNESS = 2e-3;

    private final int sampleRate;
    private final int periodFrames;
    private final Autocorrelation autocorrelation;
    private final double[] matches;
    private final double[] window;

    private record Partial(double hertz, double power) {}

    PitchDetector(int sampleRate) {
        this.sampleRate = sampleRate;
        periodFrames = (int) (PERIOD_SECONDS * sampleRate);
        matches = new double[(int) (sampleRate / LOWEST_HERTZ) + 2];
        autocorrelation = new Autocorrelation(periodFrames + matches.length);
        window = new double[frames()];
    }

    /** Returns the number of samples that {@link #detect} takes. */
    int frames() {
        return (int) (MAX_PARTIAL_SECONDS * sampleRate);
    }

    /** Returns the frequency at the end of the samples, or NaN if they have none. It changes the samples. */
    double detect(float[] samples) {
        int start = samples.length - periodFrames;
        if (!(removeOffset(samples, start) >= MIN_LEVEL)) {
            return Double.NaN;
        }
        autocorrelation.compute(samples, start, matches);
        double rough = sampleRate / period();
        return rough >= LOWEST_HERTZ && rough <= HIGHEST_HERTZ ? fitFundamental(samples, rough) : Double.NaN;
    }

    /** Removes the DC offset, and returns the level from {@code start} on. */
    private static double removeOffset(float[] samples, int start) {
        double sum = 0;
        for (int i = start; i < samples.length; i++) {
            sum += samples[i];
        }
        float offset = (float) (sum / (samples.length - start));
        double energy = 0;
        for (int i = 0; i < samples.length; i++) {
            samples[i] -= offset;
            energy += i < start ? 0 : (double) samples[i] * samples[i];
        }
        return Math.sqrt(energy / (samples.length - start));
    }

    private double period() {
        int first = 1;
        while (first < matches.length && matches[first] > 0) {
            first++;
        }
        double best = 0;
        for (int lag = first; lag < matches.length - 1; lag++) {
            best = Math.max(best, peakAt(lag));
        }
        for (int lag = first; best >= MIN_MATCH && lag < matches.length - 1; lag++) {
            if (peakAt(lag) >= MATCH_SHARE * best) {
                return lag + shiftAt(lag);
            }
        }
        return Double.NaN;
    }

    /** Returns the height of the parabola through a peak of the matches, or 0 if there is no peak at this lag. */
    private double peakAt(int lag) {
        boolean peak = matches[lag] > matches[lag - 1] && matches[lag] >= matches[lag + 1];
        return peak ? matches[lag] + (matches[lag + 1] - matches[lag - 1]) * shiftAt(lag) / 4 : 0;
    }

    private double shiftAt(int lag) {
        return (matches[lag + 1] - matches[lag - 1]) / (2 * (2 * matches[lag] - matches[lag - 1] - matches[lag + 1]));
    }

    /** Fits a line to the squares of the partials' frequencies, each divided by its number, and reads it at the first. */
    private double fitFundamental(float[] samples, double rough) {
        int span = (int) Math.min(samples.length, sampleRate * Math.max(MIN_PARTIAL_SECONDS, PARTIAL_PERIODS / rough));
        int length = span * 8 / 9;
        for (int i = 0; i < length; i++) {
            double angle = 2 * Math.PI * (i + 0.5) / length;
            window[i] = 0.42 - 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle);
        }
        Partial[] partials = new Partial[Math.max(1, Math.min(PARTIALS, (int) (0.4 * sampleRate / rough)))];
        double strongest = 0;
        for (int i = 0; i < partials.length; i++) {
            Partial first = measure(samples, length, span - length, (i + 1) * rough);
            partials[i] = measure(samples, length, span - length, first.hertz());
            strongest = Math.max(strongest, partials[i].power());
        }
        double weights = 0;
        double meanX = 0;
        double meanY = 0;
        double spread = 0;
        double covariance = 0;
        for (int k = 1; k <= partials.length; k++) {
            Partial partial = partials[k - 1];
            if (partial.power() >= MIN_POWER_SHARE * strongest) {
                double weight = partial.power() * k * k;
                double dx = (double) k * k - meanX;
                double dy = Math.pow(partial.hertz() / k, 2) - meanY;
                double before = weights;
                weights += weight;
                meanX += dx * weight / weights;
                meanY += dy * weight / weights;
                spread += dx * dx * weight * before / weights;
                covariance += dx * dy * weight * before / weights;
            }
        }
        double slope = spread > 0 ? Math.max(0, Math.min(covariance / spread, MAX_STIFFNESS * meanY)) : 0;
        return Math.sqrt(meanY + slope * (1 - meanX));
    }

    /** Measures the partial near a frequency, by how far its phase turns between two windows that are {@code hop} apart. */
    private Partial measure(float[] samples, int length, int hop, double hertz) {
        double turn = 2 * Math.PI * hertz / sampleRate;
        double stepCos = Math.cos(turn);
        double stepSin = -Math.sin(turn);
        double cos = 1;
        double sin = 0;
        double earlyRe = 0;
        double earlyIm = 0;
        double lateRe = 0;
        double lateIm = 0;
        for (int i = 0, at = samples.length - length; i < length; i++, at++) {
            earlyRe += window[i] * samples[at - hop] * cos;
            earlyIm += window[i] * samples[at - hop] * sin;
            lateRe += window[i] * samples[at] * cos;
            lateIm += window[i] * samples[at] * sin;
            double nextCos = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = nextCos;
        }
        double extra = Math.atan2(lateIm, lateRe) - Math.atan2(earlyIm, earlyRe) - turn * hop;
        return new Partial(
                hertz + Math.IEEEremainder(extra, 2 * Math.PI) * sampleRate / (2 * Math.PI * hop),
                lateRe * lateRe + lateIm * lateIm);
    }
}

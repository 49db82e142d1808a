package dev.pedalhost.core.live;

/** Computes how well a signal matches itself at each lag, by way of a Fourier transform. One thread at a time. */
final class Autocorrelation {
    private final double[] real;
    private final double[] imaginary;
    private final double[] cosines;
    private final double[] sines;

    /** Prepares for signals whose length and longest lag add up to {@code span} at most. */
    Autocorrelation(int span) {
        int size = Integer.highestOneBit(span - 1) * 2;
        real = new double[size];
        imaginary = new double[size];
        cosines = new double[size / 2];
        sines = new double[size / 2];
        for (int i = 0; i < size / 2; i++) {
            cosines[i] = Math.cos(2 * Math.PI * i / size);
            sines[i] = -Math.sin(2 * Math.PI * i / size);
        }
    }

    /**
     * Fills {@code matches} for the samples from {@code start} on. Each is normalised as in McLeod and Wyvill's method, so it
     * is 1 at the period of a steady tone.
     */
    void compute(float[] samples, int start, double[] matches) {
        int length = samples.length - start;
        for (int i = 0; i < real.length; i++) {
            real[i] = i < length ? samples[start + i] : 0;
            imaginary[i] = 0;
        }
        transform();
        for (int i = 0; i < real.length; i++) {
            real[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
            imaginary[i] = 0;
        }
        transform(); // The power spectrum is real and even, so this equals the inverse but for a factor.
        double energy = 2 * real[0] / real.length;
        for (int lag = 0; lag < matches.length; lag++) {
            matches[lag] = energy > 0 ? 2 * real[lag] / real.length / energy : 0;
            energy -= Math.pow(samples[start + lag], 2) + Math.pow(samples[samples.length - 1 - lag], 2);
        }
    }

    private void transform() {
        int size = real.length;
        for (int i = 0; i < size; i++) {
            int mirrored = Integer.reverse(i) >>> Integer.numberOfLeadingZeros(size - 1);
            if (i < mirrored) {
                double swapped = real[i];
                real[i] = real[mirrored];
                real[mirrored] = swapped;
            }
        }
        for (int half = 1; half < size; half *= 2) {
            int stride = size / (2 * half);
            for (int block = 0; block < size; block += 2 * half) {
                for (int i = 0; i < half; i++) {
                    int even = block + i;
                    int odd = even + half;
                    double re = real[odd] * cosines[i * stride] - imaginary[odd] * sines[i * stride];
                    double im = real[odd] * sines[i * stride] + imaginary[odd] * cosines[i * stride];
                    real[odd] = real[even] - re;
                    imaginary[odd] = imaginary[even] - im;
                    real[even] += re;
                    imaginary[even] += im;
                }
            }
        }
    }
}

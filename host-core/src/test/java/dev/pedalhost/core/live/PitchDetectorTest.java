package dev.pedalhost.core.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.model.event.HostEvent;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PitchDetectorTest {
    private static final int LOW_B_OF_A_BASS = 23;
    private static final int FRET_24_OF_A_GUITAR = 88;

    /** Returns a decaying tone with noise, whose upper partials are sharp, as a stiff string's are. */
    private static float[] plucked(int frames, int rate, double hertz, double fundamental, double stiffness) {
        Random random = new Random(Double.hashCode(hertz));
        float[] samples = new float[frames];
        for (int k = 1; k <= 12 && k * hertz < 0.4 * rate; k++) {
            double partial = k * hertz * Math.sqrt((1 + stiffness * k * k) / (1 + stiffness));
            double level = 0.2 * (k == 1 ? fundamental : 1.0 / k);
            double phase = 2 * Math.PI * random.nextDouble();
            for (int i = 0; i < frames; i++) {
                double time = (double) i / rate;
                samples[i] += (float)
                        (level * Math.exp(-(1 + 0.5 * k) * time) * Math.sin(2 * Math.PI * partial * time + phase));
            }
        }
        for (int i = 0; i < frames; i++) {
            samples[i] += (float) (0.01 + 3e-4 * random.nextGaussian());
        }
        return samples;
    }

    @ParameterizedTest
    @CsvSource({"48000, 1, 0", "48000, 0.03, 0.0002", "44100, 0, 0.0001", "96000, 0.1, 0.0001"})
    void everyNoteOfBassAndGuitarIsFoundWithinOneCent(int rate, double fundamental, double stiffness) {
        PitchDetector detector = new PitchDetector(rate);
        for (int note = LOW_B_OF_A_BASS; note <= FRET_24_OF_A_GUITAR; note++) {
            double hertz = 440 * Math.pow(2, (note - 69 + (note % 9 - 4) / 10.0) / 12);
            double found = detector.detect(plucked(detector.frames(), rate, hertz, fundamental, stiffness));
            assertThat(1200 * Math.log(found / hertz) / Math.log(2))
                    .as("cents off at note " + note)
                    .isBetween(-1.0, 1.0);
        }
    }

    @Test
    void silenceNoiseAndBrokenSamplesHaveNoPitch() {
        PitchDetector detector = new PitchDetector(48_000);
        float[] samples = new float[detector.frames()];
        assertThat(detector.detect(samples)).isNaN();
        Random random = new Random(1);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (0.1 * random.nextGaussian());
        }
        assertThat(detector.detect(samples)).isNaN();
        Arrays.fill(samples, Float.NaN);
        assertThat(detector.detect(samples)).isNaN();
    }

    @ParameterizedTest
    @CsvSource({
        "440, 440, A4, 0",
        "30.868, 440, B0, 0",
        "440, 432, A4, 31.8",
        "260, 440, C4, -10.8",
        "1318.51, 440, E6, 0"
    })
    void theNearestNoteIsNamed(double hertz, float reference, String note, float cents) {
        HostEvent.Pitch pitch = Tuner.pitchOf(hertz, reference);
        assertThat(pitch.note()).isEqualTo(note);
        assertThat(pitch.cents()).isCloseTo(cents, within(0.1f));
    }
}

package dev.pedalhost.core.rack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BypassTest extends OnBothEngines {
    private static final int FADE = JackRig.RATE / 100;
    private static final int AFTER = 4 * FADE + 4 * JackRig.PERIOD;

    private float[] switchTo(float bypass) {
        probe.settle();
        return probe.recordAround(AFTER, () -> test.set(0, Control.BYPASS, bypass))
                .first();
    }

    private static long framesBetween(float[] samples, float low, float high) {
        return IntStream.range(0, samples.length)
                .filter(i -> samples[i] > low && samples[i] < high)
                .count();
    }

    @Test
    void fadesOverTenMillisecondsBothWays() {
        test.insert("gain");
        test.set(0, "gain", 0.25f);
        probe.play(1, 1);
        for (float bypass : new float[] {1, 0}) {
            float[] heard = switchTo(bypass);
            assertThat(heard).startsWith(bypass == 1 ? 0.25f : 1).endsWith(bypass == 1 ? 1 : 0.25f);
            assertThat(new Sound(heard).largestStep()).isLessThan(1.05f * 0.75f / FADE);
            assertThat(framesBetween(heard, 0.25f, 1)).isBetween(FADE - 3L, FADE + 3L);
        }
    }

    @ParameterizedTest
    @EnumSource(BypassMode.class)
    void aNeutralPluginSwitchesWithoutADip(BypassMode mode) {
        test.insert("gain").controls().setBypassMode(mode);
        probe.play(1, 0.5f);
        for (float bypass : new float[] {1, 0}) {
            float[] heard = switchTo(bypass);
            assertThat(framesBetween(heard, 0.498f, 0.502f)).isEqualTo(heard.length);
        }
    }

    @Test
    void thenPassesEveryBit() {
        float[] awkward = {-0f, Float.MIN_VALUE, 1e-39f, 0.1f, -3e38f, 1f / 3, 0};
        test.insert("gain");
        // This gain would turn one of the samples into an infinity.
        test.set(0, "gain", 4);
        probe.play(1, awkward);
        switchTo(1);
        Probe.Recording recording = probe.record(1000);
        assertThat(Arrays.equals(recording.first(), recording.played(awkward, 0)))
                .isTrue();
    }

    @Test
    void hardSwitchesInOneFrame() {
        test.insert("gain").controls().setBypassMode(BypassMode.HARD);
        test.set(0, "gain", 0.25f);
        probe.play(1, 1);
        assertThat(switchTo(1)).containsOnly(0.25f, 1);
    }

    @Test
    void trailsLetWhatIsInsideRingOutOverTheDrySignal() {
        test.insert("delay").controls().setBypassMode(BypassMode.TRAILS);
        test.set(0, "frames", 12_000);
        probe.play(1, 0.25f);
        awaitLevel(0.25f);
        probe.settle(12_000 / JackRig.PERIOD);
        float[] heard =
                probe.recordAround(14_000, () -> test.set(0, Control.BYPASS, 1)).first();
        assertThat(framesBetween(heard, 0.499f, 0.501f)).isBetween(12_000L - FADE - 5, 12_000L - FADE + 10);
        assertThat(heard).endsWith(0.25f);
    }

    @Test
    void sleepStopsThePluginAndFadeDoesNot() {
        Instance instance = test.insert("gain");
        probe.play(1, 0.5f);
        switchTo(1);
        float runs = test.output(0, "runs");
        probe.settle();
        assertThat(test.output(0, "runs")).isGreaterThan(runs);
        instance.controls().setBypassMode(BypassMode.SLEEP);
        probe.settle();
        runs = test.output(0, "runs");
        assertThat(probe.record(2000).first()).containsOnly(0.5f);
        assertThat(test.output(0, "runs")).isEqualTo(runs);
    }
}

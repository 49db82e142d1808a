package dev.pedalhost.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ClockFollowerTest {
    private final ClockFollower follower = new ClockFollower(48_000);
    private final List<Float> tempos = new ArrayList<>();
    private final Random random = new Random(1);
    // The frame time starts just before it wraps around.
    private double time = Integer.MAX_VALUE - 100_000;

    private void play(double bpm, int beats, int jitterFrames) {
        for (int tick = 0; tick < 24 * beats; tick++, time += 48_000 * 60 / bpm / 24) {
            float tempo = follower.tick((int) (long) time + random.nextInt(jitterFrames + 1));
            if (!Float.isNaN(tempo)) {
                tempos.add(tempo);
            }
        }
    }

    @Test
    void aJitteryClockSettlesAndThenStaysQuiet() {
        play(133.3, 8, 24);
        int settled = tempos.size();
        play(133.3, 200, 24);
        assertThat(tempos)
                .hasSizeLessThanOrEqualTo(settled + 1)
                .last()
                .satisfies(tempo -> assertThat(tempo).isCloseTo(133.3f, within(0.1f)));
    }

    @Test
    void aGapStartsAfreshAndTheTempoIsBounded() {
        play(100, 4, 0);
        time += 48_000;
        play(500, 2, 0);
        assertThat(tempos).containsExactly(100f, 300f);
    }
}

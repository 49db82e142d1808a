package dev.pedalhost.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class TapTempoTest {
    private static float after(long... millis) {
        TapTempo taps = new TapTempo(20, 300);
        float tempo = Float.NaN;
        for (long time : millis) {
            tempo = taps.tap(TimeUnit.MILLISECONDS.toNanos(time));
        }
        return tempo;
    }

    @Test
    void unevenTapsAreAveraged() {
        assertThat(after(0, 500)).isEqualTo(120);
        assertThat(after(0, 520, 990, 1530, 2000)).isEqualTo(120);
        assertThat(after(0, 700, 1300, 1900, 2500, 3100)).isEqualTo(100);
    }

    @Test
    void aPauseOrAnotherPaceStartsAfresh() {
        assertThat(after(0)).isNaN();
        assertThat(after(0, 500, 9000)).isNaN();
        assertThat(after(0, 500, 9000, 9750)).isEqualTo(80);
        assertThat(after(0, 1000, 2000, 2400)).isEqualTo(150);
    }
}

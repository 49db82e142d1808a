package dev.pedalhost.core.card;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class CardSelectionTest {
    private static final CardSetup AUTO = new CardSetup(CardSetup.AUTO, 0, 0, 0);
    private static final SoundCard BUILT_IN = new SoundCard("PCH", 0, "HDA-Intel", "", 0, 0, "", "0");
    private static final SoundCard USB = new SoundCard("USB", 1, "USB-Audio", "", 0, 0, "", "1");

    private final AtomicLong now = new AtomicLong();
    private final CardSelection selection = new CardSelection(now::get);

    @Test
    void aFailedCardIsTriedThreeMoreTimesAndThenOnlyWhenPluggedAnew() {
        for (int seconds : List.of(2, 10, 60)) {
            selection.noteFailure(USB, "no");
            assertThat(selection.better(AUTO, List.of(USB), null)).isNull();
            now.addAndGet(Duration.ofSeconds(seconds).toNanos());
            assertThat(selection.better(AUTO, List.of(USB), null)).isEqualTo(USB);
            assertThat(selection.better(AUTO, List.of(USB, BUILT_IN), BUILT_IN))
                    .as("while another plays")
                    .isNull();
        }
        selection.noteFailure(USB, "no");
        now.addAndGet(Duration.ofDays(1).toNanos());
        assertThat(selection.candidates(AUTO, List.of(USB))).isEmpty();
        assertThat(selection.candidates(AUTO, List.of(new SoundCard("USB", 1, "USB-Audio", "", 0, 0, "", "again"))))
                .hasSize(1);
    }

    @Test
    void aBuiltInMicrophoneDoesNotTakeThePlaceOfAPulledCard() {
        selection.notePlaying(USB);
        assertThat(selection.candidates(AUTO, List.of(BUILT_IN))).isEmpty();
        assertThat(selection.candidates(new CardSetup("PCH", 0, 0, 0), List.of(BUILT_IN)))
                .containsExactly(BUILT_IN);
    }

    @Test
    void aCardInUseIsNamedWithItsCause() {
        List<SoundCard> busy = List.of(new SoundCard("USB", 1, "USB-Audio", "", 0, 0, "it is in use", "1"));
        assertThat(selection.candidates(AUTO, busy)).isEmpty();
        assertThat(selection.whyNone(AUTO, busy)).isEqualTo("the sound card USB cannot play: it is in use");
    }
}

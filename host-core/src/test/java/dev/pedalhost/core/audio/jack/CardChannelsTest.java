package dev.pedalhost.core.audio.jack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CardChannelsTest {
    @Test
    void theCardIsReadFromJackdsAlias() {
        assertThat(CardChannels.cardIn(List.of("alsa_pcm:hw:USB:in1"))).isEqualTo("USB");
        assertThat(CardChannels.cardIn(List.of("left", "alsa_pcm:plughw:CARD=Pro,DEV=0:in12")))
                .isEqualTo("Pro");
        assertThat(CardChannels.cardIn(List.of("alsa_pcm:hw:1,0:in1"))).isEqualTo("1");
        assertThat(CardChannels.cardIn(List.of("dummy_pcm:dummy:in1"))).isEmpty();
    }
}

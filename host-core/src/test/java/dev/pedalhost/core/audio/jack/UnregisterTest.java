package dev.pedalhost.core.audio.jack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.rig.JackRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class UnregisterTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    /**
     * Checks that the workaround for libjack's crash on unregistering a port takes effect. The crash itself is too rare
     * to test for, at about once in 70,000 ports.
     */
    @Test
    void libjacksEntryForAPortOutlastsTheRequest() {
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        try (JackClient client = JackClient.open("leaving", true)) {
            JackPort port = client.register("in", PortType.AUDIO, true);
            assertThat(JACK.probe().hasPort("leaving:in")).isTrue();
            assertThat(KernelJack.ph_jack_unregister(client.borrow(), port.borrow()))
                    .isTrue();
            assertThat(JACK.probe().hasPort("leaving:in")).isFalse();
        }
    }
}

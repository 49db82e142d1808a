package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.live.Rig;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Tests an instance's mix and level, and the rig's volume, on the audio of Debian's plugins. */
class MixAndLevelTest extends OnBothEngines {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    private static final int FADE_FRAMES = JackRig.RATE / 100;

    private void awaitNear(float level) {
        eventually(() -> assertThat(probe.level()).isCloseTo(level, within(1e-5f)));
    }

    @Test
    void theDrySignalIsAlignedToThePluginsLatency() {
        float[] noise = Probe.noise(1);
        probe.play(1, noise);
        test.insert("http://gareus.org/oss/lv2/nodelay");
        test.set(0, Control.MIX, 0.5f);
        for (int latency : new int[] {100, 3000}) {
            test.set(0, "delay", latency);
            eventually(() -> {
                Probe.Recording heard = probe.record(4096);
                assertThat(Arrays.mismatch(heard.first(), heard.played(noise, latency)))
                        .as("the first wrong sample")
                        .isNegative();
            });
        }
    }

    @Test
    void theMixIsLinearAndTheLevelComesAfterIt() {
        probe.play(1, 0.25f);
        test.insert(AMP);
        test.set(0, "gain", -20);
        awaitNear(0.025f);
        float[] heard = probe.recordAround(4 * FADE_FRAMES, () -> {
                    test.set(0, Control.MIX, 0.25f);
                    probe.settle(4);
                    test.set(0, Control.LEVEL, -20);
                })
                .first();
        assertThat(new Sound(heard).largestStep()).isLessThan(0.25f / FADE_FRAMES);
        awaitNear(0.1f * (0.75f * 0.25f + 0.25f * 0.025f));
        test.set(0, Control.BYPASS, 1);
        awaitLevel(0.25f);
    }

    @Test
    void theVolumeAndTheMuteGlide() {
        probe.play(1, 0.5f);
        test.add(AMP, 0);
        test.connect("gen:out_1", "effect_0:in", "effect_0:out", "mod-monitor:in_1", "mod-monitor:out_1", "meter:in_1");
        awaitLevel(0.5f);
        float[] heard = probe.recordAround(4 * FADE_FRAMES, () -> test.set(Rack.TRANSPORT, Rig.MUTE, 1))
                .first();
        assertThat(heard).startsWith(0.5f).endsWith(0f);
        assertThat(new Sound(heard).largestStep()).isLessThan(0.51f / FADE_FRAMES);
        test.set(Rack.TRANSPORT, Rig.VOLUME, -20);
        test.set(Rack.TRANSPORT, Rig.MUTE, 0);
        awaitNear(0.05f);
    }
}

package dev.pedalhost.core.audio.graph;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that the graph engine fades its edits, with a constant level through two plugins that pass it unchanged. */
class EditFadeTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final int FADE = JackRig.RATE / 200;
    private static final int AFTER = 8 * JackRig.PERIOD;

    private final TestHost test = new TestHost(EngineKind.GRAPH);
    private final Probe probe = JACK.probe();

    @BeforeEach
    void playThroughAChain() {
        test.add("gain", 0);
        test.add("http://lv2plug.in/plugins/eg-amp", 1);
        test.connect("gen:out_1", "effect_0:in", "effect_0:out", "effect_1:in", "effect_1:out", "meter:in_1");
        probe.play(1, 1);
        eventually(() -> assertThat(probe.level()).isEqualTo(1));
    }

    @AfterEach
    void close() {
        test.close();
    }

    private static void assertFades(float[] heard, float from, float to) {
        assertThat(heard).startsWith(from).endsWith(to);
        assertThat(new Sound(heard).largestStep()).isLessThan(2.0 / FADE);
    }

    @ParameterizedTest
    @CsvSource({"gen:out_1,effect_0:in", "effect_0:out,effect_1:in", "effect_1:out,meter:in_1"})
    void aConnectionFadesOutAndInAndThenPassesEveryBit(String source, String destination) {
        assertFades(
                probe.recordAround(AFTER, () -> test.host.connections().disconnect(source, destination))
                        .first(),
                1,
                0);
        assertFades(
                probe.recordAround(AFTER, () -> test.connect(source, destination))
                        .first(),
                0,
                1);
        float[] noise = Probe.noise(1);
        probe.play(1, noise);
        Probe.Recording recording = probe.record(AFTER);
        assertThat(recording.first()).isEqualTo(recording.played(noise, 0));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aRemovedPluginFadesOut(int instance) {
        assertFades(
                probe.recordAround(AFTER, () -> test.host.rack().remove(instance))
                        .first(),
                1,
                0);
    }

    @Test
    void aSecondOutsidePortFadesWhileTheFirstHearsNoChange() {
        Probe.Recording added = probe.recordAround(AFTER, () -> test.connect("effect_1:out", "meter:in_2"));
        Probe.Recording cut =
                probe.recordAround(AFTER, () -> test.host.connections().disconnect("effect_1:out", "meter:in_2"));
        assertFades(added.second(), 0, 1);
        assertFades(cut.second(), 1, 0);
        for (float[] unchanged : List.of(added.first(), cut.first())) {
            assertThat(IntStream.range(0, unchanged.length)).allMatch(i -> Math.abs(unchanged[i] - 1) < 1e-4);
        }
    }
}

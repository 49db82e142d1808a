package dev.pedalhost.core.board.edit;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import dev.pedalhost.rig.TestPlugins;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests chain edits on the audio of Debian's plugins. A constant level goes in at the left, and half of it at the right. */
class ChainTest extends OnBothEngines {
    private static final String MONO = "http://lv2plug.in/plugins/eg-amp";
    private static final String STEREO = "http://gareus.org/oss/lv2/balance";
    private static final String CLIPPER = "ladspa:foverdrive_1196";
    private static final float HALF = -6.0206f;

    private Chain chain;

    @Override
    protected HostOptions options() {
        return HostOptions.on(
                new PluginPaths(Map.of("LV2", TestPlugins.PATH, "LADSPA", List.of(Path.of("/usr/lib/ladspa")))));
    }

    @BeforeEach
    void plugIn() {
        chain = test.host.chain();
        probe.play(1, 0.5f);
        probe.play(2, 0.25f);
        test.connect("mod-monitor:out_1", "meter:in_1", "mod-monitor:out_2", "meter:in_2");
        chain.setInput(List.of("gen:out_1"));
    }

    private void awaitSides(float left, float right) {
        eventually(() -> {
            Probe.Recording heard = probe.record(1);
            assertThat(new float[] {heard.first()[0], heard.second()[0]})
                    .containsExactly(new float[] {left, right}, within(1e-3f));
        });
    }

    private int halving(int next) {
        int pedal = chain.insert(MONO, next).number();
        test.set(pedal, "gain", HALF);
        return pedal;
    }

    @Test
    void monoFeedsBothSidesAndStereoComesBackWhenTheMonoPedalGoes() {
        awaitSides(0.5f, 0.5f);
        chain.insert(STEREO, Chain.END);
        chain.insert(STEREO, Chain.END);
        chain.setInput(List.of("gen:out_1", "gen:out_2"));
        awaitSides(0.5f, 0.25f);
        int mono = halving(1);
        awaitSides(0.25f, 0.25f);
        assertThat(chain.layout().steps()).containsExactly(List.of(0), List.of(mono), List.of(1));
        int stereo = chain.replace(mono, STEREO).number();
        awaitSides(0.5f, 0.25f);
        List.of(0, stereo, 1).forEach(chain::remove);
        awaitSides(0.5f, 0.25f);
    }

    @Test
    void aMoveChangesTheOrderThatIsHeard() {
        int amp = halving(Chain.END);
        int clipper = chain.insert(CLIPPER, Chain.END).number();
        test.set(clipper, "drive_level", 3);
        probe.settle(20);
        float after = probe.level();
        chain.move(clipper, amp);
        assertThat(chain.layout().steps()).containsExactly(List.of(clipper), List.of(amp));
        probe.settle(20);
        assertThat(probe.level()).isBetween(0.1f, after - 0.02f);
        chain.move(clipper, Chain.END);
        awaitSides(after, after);
    }

    @Test
    void noEditClicks() {
        halving(Chain.END);
        halving(Chain.END);
        awaitSides(0.125f, 0.125f);
        List<Runnable> edits = List.of(
                () -> chain.insert(STEREO, 1),
                () -> chain.move(1, 0),
                () -> chain.move(1, Chain.END),
                () -> chain.replace(0, STEREO),
                () -> chain.addParallel(MONO, 1),
                () -> chain.remove(1),
                () -> chain.remove(2),
                () -> chain.remove(3),
                () -> chain.remove(0),
                () -> chain.insert(MONO, Chain.END));
        for (Runnable edit : edits) {
            Sound heard = new Sound(probe.recordAround(JackRig.RATE / 10, edit).first());
            assertThat(heard.largestStep()).as("edit " + edits.indexOf(edit)).isLessThan(0.01);
            assertThat(heard.peak()).as("edit " + edits.indexOf(edit)).isLessThan(0.51);
        }
        awaitSides(0.5f, 0.5f);
    }

    @Test
    void aParallelPathIsBlendedAndTheLastOneGetsItsLevelBack() {
        int quiet = halving(Chain.END);
        int loud = chain.addParallel(STEREO, quiet).number();
        awaitSides(0.375f, 0.375f);
        test.set(quiet, Control.BYPASS, 1);
        awaitSides(0.5f, 0.5f);
        test.set(quiet, Control.BYPASS, 0);
        chain.blend(loud, 0);
        awaitSides(0.25f, 0.25f);
        int first = halving(loud);
        assertThat(chain.layout().steps()).containsExactly(List.of(first), List.of(quiet, loud));
        test.host.snapshots().save("Blended");
        chain.remove(quiet);
        test.host.snapshots().load("Blended", 0);
        probe.settle(10);
        awaitSides(0.25f, 0.25f);
    }

    @Test
    void aRefusedEditChangesNothing() {
        int pedal = halving(Chain.END);
        assertThatThrownBy(() -> chain.replace(pedal, "urn:none")).hasMessageContaining("no plugin");
        assertThatThrownBy(() -> chain.insert(MONO, 7)).hasMessageContaining("no instance 7");
        assertThatThrownBy(() -> chain.addParallel("http://lv2plug.in/plugins/eg-params", pedal))
                .hasMessageContaining("parallel path");
        assertThatThrownBy(() -> chain.setInput(List.of("effect_0:out"))).hasMessageContaining("no audio source");
        assertThat(test.host.rack().board()).hasSize(1);
        awaitSides(0.25f, 0.25f);
    }
}

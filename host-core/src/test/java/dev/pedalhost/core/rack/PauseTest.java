package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests what is heard while a plugin is given a state or a new period. */
class PauseTest extends OnBothEngines {
    @TempDir
    Path folder;

    private String savePreset(Instance instance, String name) {
        instance.state().savePreset(name, folder, name + ".ttl");
        return folder.resolve(name + ".ttl").toUri().toString();
    }

    private float[] aroundPresets(Instance instance, String... presets) {
        return probe.recordAround(
                        JackRig.RATE / 10,
                        () -> Stream.of(presets).forEach(preset -> {
                            instance.state().loadPreset(preset);
                            probe.settle(8);
                        }))
                .first();
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://gareus.org/oss/lv2/fil4#mono", "http://lsp-plug.in/plugins/lv2/compressor_mono"})
    void aPresetLeavesNoHoleWhetherBypassedOrNot(String uri) {
        Instance instance = test.insert(uri);
        String preset = savePreset(instance, "same");
        probe.play(1, Sound.tone(0.1f));
        for (int bypass = 0; bypass < 2; bypass++) {
            test.set(0, Control.BYPASS, bypass);
            Sound settled = new Sound(probe.record(JackRig.RATE / 2).first());
            assertThat(settled.peak()).isGreaterThan(0.09);
            Sound heard = new Sound(aroundPresets(instance, preset, preset, preset));
            assertThat(heard.lowestLevel()).isGreaterThan(0.06);
            assertThat(heard.largestStep()).isLessThan(0.006);
        }
    }

    /** Both presets give 0.5, but one's state with the other's gain gives 0 or 1. The dry signal is 0.25. */
    @Test
    void aStateAndItsControlsArriveTogether() {
        Instance instance = test.insert("faulty");
        probe.play(1, 0.25f);
        test.set(0, "gain", 2);
        awaitLevel(0.5f);
        String byGain = savePreset(instance, "gain");
        test.set(0, "gain", 0);
        test.set(0, "keep", 0.5f);
        awaitLevel(0.5f);
        String byState = savePreset(instance, "state");
        float[] heard = aroundPresets(instance, byGain, byState, byGain, byState);
        assertThat(IntStream.range(0, heard.length)).allMatch(i -> heard[i] > 0.24f && heard[i] < 0.51f);
    }

    @Test
    void midiThatArrivesDuringAPauseIsPlayedAfterIt() {
        Instance filter = test.add("octave", 0);
        test.connect("gen:midi", "effect_0:in", "effect_0:out", "meter:midi");
        filter.onControlThread(() -> filter.whilePausedForState(() -> {
            Stream.of("90 3c 64", "80 3c 00", "90 3e 64").forEach(probe::send);
            assertThat(probe.receivedMidi()).isEmpty();
        }));
        eventually(() -> assertThat(probe.receivedMidi())
                .extracting(Probe.ReceivedMidi::bytes)
                .containsExactly("90 48 64", "80 48 00", "90 4a 64"));
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 2048})
    void aReverbsTailOutlastsAChangeOfPeriod(int period) {
        probe.setPeriod(1024);
        test.add("urn:dragonfly:plate", 0);
        test.connect("gen:out_1", "effect_0:lv2_audio_in_1", "effect_0:lv2_audio_out_1", "meter:in_1");
        test.set(0, "decay", 10);
        probe.play(1, Probe.noise(1));
        probe.record(JackRig.RATE / 4);
        probe.play(1, 0);
        double before = new Sound(probe.record(4096).first()).peak();
        probe.setPeriod(period);
        test.host.exclusively(() -> true);
        probe.record(JackRig.RATE / 4);
        assertThat(new Sound(probe.record(4096).first()).peak())
                .isGreaterThan(before / 20)
                .isGreaterThan(1e-3);
    }
}

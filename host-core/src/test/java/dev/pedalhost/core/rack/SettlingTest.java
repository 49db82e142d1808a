package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Sound;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the first sound of Debian's plugins that start cold in other hosts. */
class SettlingTest extends OnBothEngines {
    private static final String GUITARIX = "http://guitarix.sourceforge.net/plugins/";
    private static final int HALF_SECOND = JackRig.RATE / 2;

    @TempDir
    Path folder;

    private Path board(String uri, String... more) throws IOException {
        List<String> lines = new ArrayList<>(
                List.of("add " + uri + " 0", "connect gen:out_1 effect_0:in", "connect effect_0:out meter:in_1"));
        lines.addAll(List.of(more));
        Files.write(folder.resolve("board.txt"), lines);
        return folder;
    }

    private Sound around(Runnable action) {
        return new Sound(probe.recordAround(HALF_SECOND, action).first());
    }

    private Sound aroundLoading(Path board) {
        return around(() -> test.host.boardStore().load(board, Tolerance.STRICT));
    }

    @Test
    void aFuzzThatIsAddedAndWiredMakesNoThump() {
        assertThat(Sound.decibels(around(() -> test.insert(GUITARIX + "gx_fuzzfacefm_#_fuzzfacefm_"))
                        .peak()))
                .isLessThan(-50);
    }

    @Test
    void aPreloadedFuzzMakesNoThump() throws IOException {
        test.host.boardStore().preload(board(GUITARIX + "gx_fuzzfacefm_#_fuzzfacefm_"), Tolerance.STRICT);
        assertThat(Sound.decibels(aroundLoading(folder).peak())).isLessThan(-50);
    }

    @Test
    void aClipperThatWasSavedAsBypassedNeverDistorts() throws IOException {
        probe.play(1, Sound.tone(0.01f));
        assertThat(aroundLoading(board(GUITARIX + "gx_aclipper_#_aclipper_", "bypass 0 1"))
                        .peak())
                .isBetween(0.009, 0.0105);
    }

    @Test
    void anAmplifierStartsAtItsLevelAndKeepsItsCabinetWhenThePeriodChanges() throws IOException {
        probe.play(1, Sound.tone(0.1f));
        test.host.boardStore().load(board(GUITARIX + "gx_amp#GUITARIX"), Tolerance.STRICT);
        probe.settle(8);
        Sound first = new Sound(probe.record(4 * Sound.WINDOW).first());
        probe.record(2 * HALF_SECOND);
        double settled = new Sound(probe.record(HALF_SECOND).first()).lowestLevel();
        assertThat(Sound.decibels(first.lowestLevel() / settled)).isBetween(-3.0, 3.0);
        for (int period : new int[] {64, 1024}) {
            probe.setPeriod(period);
            eventually(() -> assertThat(
                            Sound.decibels(new Sound(probe.record(HALF_SECOND).first()).lowestLevel() / settled))
                    .as("period " + period)
                    .isBetween(-1.0, 1.0));
        }
    }

    static List<Arguments> convolvers() {
        String lsp = "http://lsp-plug.in/plugins/lv2/impulse_responses_mono";
        String zero = "http://gareus.org/oss/lv2/zeroconvolv";
        return List.of(
                Arguments.of(lsp, lsp + "/ports#ifn"),
                Arguments.of(Convolver.URI, Convolver.IMPULSE),
                Arguments.of(zero + "#Mono", zero + "#ir"));
    }

    @ParameterizedTest
    @MethodSource("convolvers")
    void anImpulseResponseIsThereFromTheStartAndAfterAChangeOfPeriod(String uri, String key) throws IOException {
        // The second tap comes half a period of the tone after the first, and so lowers it even if the plugin
        // normalises.
        float[] taps = new float[4800];
        taps[0] = 0.5f;
        taps[Sound.WINDOW / 4] = 0.25f;
        Path impulse = ImpulseFile.write(folder.resolve("half.wav"), taps);
        Instance cabinet = test.insert(uri);
        Path preset = Files.writeString(
                folder.resolve("half.ttl"),
                "<> a <http://lv2plug.in/ns/ext/presets#Preset> ; <http://lv2plug.in/ns/lv2core#appliesTo> <" + uri
                        + "> ; <http://lv2plug.in/ns/ext/state#state> [ <" + key + "> <" + impulse.toUri() + "> ] .");
        PropertyInfo property = cabinet.info().property(key);
        if (property == null) {
            cabinet.state().loadPreset(preset.toUri().toString());
        } else {
            cabinet.state().setProperty(property, new PropertyValue.Text(PropertyType.PATH, impulse.toString()));
        }
        if (uri.contains("lsp-plug")) {
            test.set(0, "cs", 1);
            test.set(0, "dry", 0);
        }
        probe.play(1, Sound.tone(0.1f));
        eventually(() -> {
            Sound heard = new Sound(probe.record(HALF_SECOND).first());
            assertThat(List.of(heard.lowestLevel(), heard.highestLevel()))
                    .allMatch(level -> level > 0.005 && level < 0.04);
        });
        double settled = new Sound(probe.record(HALF_SECOND).first()).lowestLevel();
        test.host.boardStore().save(folder.resolve("cabinet"));
        Sound reload = aroundLoading(folder.resolve("cabinet"));
        assertThat(reload.largestStep()).isLessThan(0.004);
        assertThat(reload.highestLevel()).isLessThan(1.1 * settled);
        if (engine == EngineKind.GRAPH) {
            assertThat(reload.lowestLevel()).isGreaterThan(0.9 * settled);
        }
        for (int period : new int[] {64, 1024}) {
            probe.setPeriod(period);
            eventually(() -> assertThat(new Sound(probe.record(HALF_SECOND).first()).lowestLevel() / settled)
                    .as("period " + period)
                    .isBetween(0.95, 1.05));
        }
    }

    @Test
    void aPreloadedSequencerStartsAtItsFirstStep() throws IOException {
        Files.write(
                folder.resolve("board.txt"),
                List.of(
                        "add http://gareus.org/oss/lv2/stepseq#s8n8 0",
                        "param_set 0 sync 0",
                        "param_set 0 bpm 40",
                        "param_set 0 grid_1_1 100",
                        "param_set 0 grid_2_2 100",
                        "param_set 0 grid_3_2 100",
                        "param_set 0 note1 60",
                        "param_set 0 note2 62",
                        "connect effect_0:midiout meter:midi"));
        test.host.boardStore().preload(folder, Tolerance.STRICT);
        probe.record(2 * HALF_SECOND);
        test.host.boardStore().load(folder, Tolerance.STRICT);
        eventually(() ->
                assertThat(probe.receivedMidi()).anyMatch(event -> event.bytes().startsWith("90")));
        assertThat(probe.receivedMidi().stream()
                        .filter(event -> event.bytes().startsWith("90"))
                        .findFirst()
                        .orElseThrow()
                        .bytes())
                .isEqualTo("90 3c 64");
    }

    @ParameterizedTest
    @CsvSource({
        "urn:zamaudio:ZamVerb,lv2_audio_in_1,lv2_audio_out_1",
        "urn:zamaudio:ZamHeadX2,lv2_audio_in_1,lv2_audio_out_2",
        "http://guitarix.sourceforge.net/plugins/gx_redeye#chump,in,out",
        "http://guitarix.sourceforge.net/plugins/gx_cabinet#CABINET,in,out"
    })
    void aConvolverSoundsTheSameAtAShorterPeriodAndBack(String uri, String input, String output) {
        test.add(uri, 0);
        test.connect("gen:out_1", "effect_0:" + input, "effect_0:" + output, "meter:in_1");
        probe.play(1, Sound.tone(0.1f));
        probe.record(2 * HALF_SECOND);
        Sound before = new Sound(probe.record(HALF_SECOND / 4).first());
        for (int period : new int[] {JackRig.PERIOD / 2, JackRig.PERIOD}) {
            probe.setPeriod(period);
            eventually(() -> {
                Sound after = new Sound(probe.record(HALF_SECOND / 4).first());
                assertThat(after.peak() / before.peak()).as("period " + period).isBetween(0.97, 1.03);
                assertThat(after.largestStep() / before.largestStep()).isLessThan(1.1);
            });
        }
    }
}

package dev.pedalhost.core.rack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.ladspa.LadspaFormat;
import dev.pedalhost.core.plugin.lv2.Lv2Format;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** States that name files which have been deleted. */
class MissingFilesTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String CONVOLVER_SETTINGS = "http://gareus.org/oss/lv2/convoLV2#state";
    private static final String SAMPLER = "urn:pedalhost:test:sampler";
    private static final String LSP = "http://lsp-plug.in/plugins/lv2/impulse_responses_mono";
    private static final String ZERO = "http://gareus.org/oss/lv2/zeroconvolv";
    private static final String FLUID = "dssi:fluidsynth-dssi:FluidSynth-DSSI";
    private static final Path FONT = Path.of("/usr/share/sounds/sf2/TimGM6mb.sf2");

    private final TestHost test =
            new TestHost(EngineKind.GRAPH, HostOptions.on(new PluginPaths(Map.of("LV2", TestPlugins.PATH))));

    @TempDir
    Path root;

    @AfterEach
    void close() {
        test.close();
    }

    private Path state(String plugin, String key, Path file) throws IOException {
        Path folder = Files.createDirectories(root.resolve("old"));
        Files.writeString(
                folder.resolve("effect.ttl"),
                "<> a <http://lv2plug.in/ns/ext/presets#Preset> ; <http://lv2plug.in/ns/lv2core#appliesTo> <" + plugin
                        + "> ; <http://lv2plug.in/ns/ext/state#state> [ <" + key + "> <" + file.toUri() + "> ; <"
                        + CONVOLVER_SETTINGS + "> \"convolution.ir.gain.0=0.25\\n\" ] .");
        return folder;
    }

    private Path saveInBoard(Instance instance, String board) throws IOException {
        Path folder = root.resolve(board).resolve("effect-0");
        Path draft = root.resolve("draft");
        instance.state().saveWithFiles(draft, folder);
        AtomicFiles.deleteTree(folder);
        Files.createDirectories(root.resolve(board));
        return Files.move(draft, folder);
    }

    private List<Path> missingIn(String plugin, Path folder) {
        Instance other = test.add(plugin, 1);
        other.state().load(folder);
        List<Path> missing = other.state().missingFiles();
        test.host.rack().remove(1);
        return missing;
    }

    private static void setFile(Instance instance, String property, Path file) {
        instance.state()
                .setProperty(
                        instance.state().property(property),
                        new PropertyValue.Text(PropertyType.PATH, file.toString()));
    }

    private Path sound(String name) throws IOException {
        return Files.copy(TestPlugins.WORKING.resolve("sampler.lv2/click.wav"), root.resolve(name));
    }

    static List<Arguments> pluginsWithAFile() {
        return List.of(
                Arguments.of(Convolver.URI, Convolver.IMPULSE),
                Arguments.of(SAMPLER, SAMPLER + "#sample"),
                Arguments.of(LSP, LSP + "/ports#ifn"),
                Arguments.of(ZERO + "#Mono", ZERO + "#ir"));
    }

    static List<Arguments> pluginsThatLoadInTheirWorker() {
        return pluginsWithAFile().subList(0, 2);
    }

    @ParameterizedTest
    @MethodSource("pluginsWithAFile")
    void aMissingFileIsReportedAndEverySaveKeepsItUntilItIsBack(String plugin, String key) throws IOException {
        Path gone = root.resolve("hall ü.wav");
        Instance instance = test.add(plugin, 0);
        instance.state().load(state(plugin, key, gone));
        assertThat(instance.state().missingFiles()).containsExactly(gone);

        test.host.states().save(root.resolve("links"));
        Path board = saveInBoard(instance, "board");
        assertThat(missingIn(plugin, root.resolve("links/effect-0"))).containsExactly(gone);
        assertThat(missingIn(plugin, board)).containsExactly(gone);
        Instance heir = test.add(plugin, 2);
        heir.state().adopt(instance.state().snapshot());
        assertThat(heir.state().missingFiles()).containsExactly(gone);

        sound("hall ü.wav");
        heir.state().load(board);
        assertThat(heir.state().missingFiles()).isEmpty();
        assertThat(saveInBoard(heir, "mended").resolve("hall ü.wav")).hasSameBinaryContentAs(gone);
    }

    @Test
    void aFileMissingFromABoardKeepsItsPlaceWhenTheBoardMoves() throws IOException {
        Instance instance = test.add(Convolver.URI, 0);
        setFile(instance, Convolver.IMPULSE, sound("hall.wav"));
        Path folder = saveInBoard(instance, "board");
        Files.delete(folder.resolve("hall.wav"));
        instance.state().load(folder);
        saveInBoard(instance, "board");

        Path moved = Files.move(folder, root.resolve("moved"));
        assertThat(missingIn(Convolver.URI, moved)).containsExactly(moved.resolve("hall.wav"));
    }

    @ParameterizedTest
    @MethodSource("pluginsThatLoadInTheirWorker")
    void aPluginThatHasNeverRunStillSavesTheFileThatItWasGiven(String plugin, String key) throws IOException {
        Instance inactive = test.host.rack().add(plugin, 0, "", false);
        inactive.state().load(state(plugin, key, sound("hall.wav")));

        assertThat(saveInBoard(inactive, "board").resolve("hall.wav")).isRegularFile();
        Instance heir = test.add(plugin, 1);
        heir.state().adopt(inactive.state().snapshot());
        assertThat(saveInBoard(heir, "other").resolve("hall.wav")).isRegularFile();
    }

    @Test
    void aDanglingLinkIsReportedAsTheFileThatItLeadsTo() throws IOException {
        Path sound = sound("hall.wav").toRealPath();
        setFile(test.add(Convolver.URI, 0), Convolver.IMPULSE, sound);
        test.host.states().save(root.resolve("links"));
        Files.delete(sound);

        assertThat(missingIn(Convolver.URI, root.resolve("links/effect-0"))).containsExactly(sound);
    }

    @Test
    void anotherFileOrAnotherStateEndsTheReference() throws IOException {
        Instance instance = test.add(Convolver.URI, 0);
        Path broken = state(Convolver.URI, Convolver.IMPULSE, root.resolve("gone.wav"));
        instance.state().load(broken);
        saveInBoard(
                instance, "board"); // This waits for convoLV2, which drops a file that comes while it loads another.
        setFile(instance, Convolver.IMPULSE, sound("room.wav"));
        assertThat(instance.state().missingFiles()).isEmpty();
        Path board = saveInBoard(instance, "board");
        assertThat(board.resolve("effect.ttl")).content().contains("room.wav").doesNotContain("gone.wav");

        instance.state().load(broken);
        assertThat(saveInBoard(instance, "other").resolve("effect.ttl"))
                .content()
                .contains("gone.wav");
        instance.state().load(board);
        assertThat(instance.state().missingFiles()).isEmpty();
    }

    @Test
    void aFormatListsMissingFilesWithoutThePluginAndRefusesADamagedState() throws IOException {
        Path gone = root.resolve("gone.wav");
        Path folder = state("urn:not-installed", Convolver.IMPULSE, gone);
        Files.writeString(
                folder.resolve("dssi.json"),
                "{\"plugin\": \"dssi:a:b\", \"configuration\": {\"load\": {\"file\": \"a.bank\"}, \"osc\": \"/a/b\"}}");
        PluginPaths none = new PluginPaths(Map.of("LV2", List.of(), "DSSI", List.of(), "LADSPA", List.of()));
        try (Format lv2 = new Lv2Format(none, warning -> {});
                Format dssi = new LadspaFormat(none, List.of(), warning -> {})) {
            assertThat(lv2.missingFiles("urn:not-installed", folder)).containsExactly(gone);
            assertThat(lv2.missingFiles("urn:another", folder)).isEmpty();
            assertThat(dssi.missingFiles("dssi:a:b", folder)).containsExactly(folder.resolve("a.bank"));
            Files.writeString(folder.resolve("effect.ttl"), "<> a [");
            assertThatThrownBy(() -> lv2.missingFiles("urn:not-installed", folder))
                    .hasMessageContaining("not valid Turtle");
        }
    }

    @Test
    void aDssiKeyWhoseFileIsGoneKeepsItselfItsProgramAndTheOtherKeys() throws IOException {
        Path font = Files.copy(FONT, root.resolve("font.sf2"));
        Instance first = test.add(FLUID, 0);
        first.state().configure("load", font.toString());
        first.state().configure("GLOBAL:gain", "0.5");
        first.state().loadPreset("program:0:19");
        test.host.states().save(root.resolve("links"));
        test.host.rack().remove(0);
        Files.delete(font);

        Instance second = test.add(FLUID, 0);
        test.host.states().load(root.resolve("links"));
        assertThat(second.state().missingFiles()).containsExactly(font);
        assertThat(second.state().configuration()).containsOnly(Map.entry("GLOBAL:gain", "0.5"));
        Path board = saveInBoard(second, "board");

        Files.copy(FONT, font);
        second.state().load(board);
        assertThat(second.state().configuration()).containsEntry("load", font.toString());
        assertThat(second.state().program()).isEqualTo("program:0:19");
    }
}

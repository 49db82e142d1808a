package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that what plugins hold reaches boards, scripts and the state folder of the real program. */
class PluginStateTest extends ProgramFixture {
    private static final String CALF = "http://calf.sourceforge.net/plugins/Fluidsynth";
    private static final String SAMPLER = "urn:pedalhost:test:sampler";

    private void writeCalfState(String name, Path font) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve(name).resolve("effect-0"))
                        .resolve("effect.ttl"),
                "<> a <http://lv2plug.in/ns/ext/presets#Preset> ; <http://lv2plug.in/ns/lv2core#appliesTo> <" + CALF
                        + "> ; <http://lv2plug.in/ns/ext/state#state> [ <urn:calf:soundfont> \"" + font + "\" ] .");
    }

    private JsonObject info() {
        return host.ask("instance_info 0").getAsJsonObject();
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void aDrawbarMovedByMidiReachesTheStateFolder(String engine) {
        Path kept = folder.resolve("state/board/effect-0/effect.ttl");
        start("--engine", engine, "--state-dir", "state").obey("add http://gareus.org/oss/lv2/b_synth 0");
        eventually(() -> assertThat(kept).exists());
        host.obey("midi_send 0 176 70 33");
        eventually(() -> assertThat(kept).content().contains("upper.drawbar16=33"));
    }

    @Test
    void stateEditedInAWindowReachesTheStateFolder() throws IOException {
        Path kept = folder.resolve("state/board/effect-0/effect.ttl");
        try (Screen screen = new Screen()) {

            start(Map.of("DISPLAY", screen.display), "--state-dir", "state")
                    .obey("add " + TestPlugins.uri("windowed") + " 0");
            // The controls get the values that the window will write, so that only the state changes.
            host.obey("param_set 0 seen_gain 1", "param_set 0 seen_answer 42");
            eventually(() -> assertThat(folder.resolve("state/board/board.txt"))
                    .content()
                    .contains("seen_answer 42"));
            eventually(() -> assertThat(kept).content().contains("\"0\""));
            host.obey("show_external_ui 0");
            eventually(() -> assertThat(kept).content().contains("\"41\""));
        }
    }

    @Test
    void aPluginWithNothingToSaveOrAFailingOneDoesNotKeepTheOthersFromBeingSaved() {
        start().obey(
                        "add urn:ardour:a-fluidsynth 0",
                        "add " + TestPlugins.uri("keeper") + " 1",
                        "add " + SAMPLER + " 2",
                        "board_save board",
                        "state_save state",
                        "board_load board",
                        "param_set 1 fail 1");
        JACK.probe().settle();
        assertThat(refusalOf("save script")).contains("instance 1 is not saved", "failed to save its state");
        assertThat(folder.resolve("script")).content().contains(SAMPLER);
        assertThat(folder.resolve("script.state/effect-2/effect.ttl")).exists();
    }

    @Test
    void aFolderThatAPluginMadeIsCopiedIntoTheBoard() throws IOException {
        start().obey(
                        "add " + TestPlugins.uri("archive") + " 0",
                        "connect effect_0:out meter:in_1",
                        "param_set 0 keep 0.5");
        awaitLevel(0.5f);
        host.obey("board_save board");
        stopHosts();
        awaitLevel(0);
        Files.move(folder.resolve("board"), folder.resolve("moved"));
        start().obey("board_load moved");
        awaitLevel(0.5f);
    }

    @Test
    void aSoundFontInAPlainStringMovesWithTheBoardAndOtherFilesAreWarnedOf() throws IOException {
        Path font = Files.copy(Path.of(FormatsTest.SOUND_FONT), folder.resolve("font.sf2"));
        writeCalfState("old", font);
        start().obey("add " + CALF + " 0", "state_load old", "connect effect_0:out_l meter:in_1", "board_save board");
        Files.delete(font);
        host.obey("state_load old");
        assertThat(info().get("missing_files").toString()).contains(font.toString());

        Files.move(folder.resolve("board"), folder.resolve("moved"));
        host.obey("board_load moved", "board_save moved", "board_load moved");
        assertThat(info().getAsJsonArray("missing_files")).isEmpty();
        eventually(() -> {
            host.obey("midi_send 0 144 60 100");
            assertThat(JACK.probe().level()).isNotZero();
        });

        Path unknown = Files.copy(Path.of(FormatsTest.SOUND_FONT), folder.resolve("font.bank"));
        writeCalfState("odd", unknown);
        host.obey("state_load odd", "board_save other");
        eventually(() -> assertThat(host.err()).contains(unknown + ", which is not copied into the board"));
        assertThat(folder.resolve("other/effect-0/font.bank")).doesNotExist();
    }

    @Test
    void instanceInfoShowsWhatThePluginMadeOfAJunkFile() throws IOException {
        Path junk = Files.writeString(folder.resolve("junk.wav"), "junk");
        start().obey("add " + SAMPLER + " 0", "patch_set 0 " + SAMPLER + "#sample " + junk);
        eventually(() -> assertThat(info().getAsJsonArray("properties")).anySatisfy(element -> {
            JsonObject property = element.getAsJsonObject();
            assertThat(property.get("requested").toString()).contains("junk.wav");
            assertThat(property.get("value").toString()).contains("click.wav");
            assertThat(property.get("complaint").getAsString()).contains("junk.wav");
        }));
    }
}

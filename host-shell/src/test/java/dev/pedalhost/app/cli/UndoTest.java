package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests undo and the mark of unsaved work, on the audio of Debian's plugins. */
@ParameterizedClass
@ValueSource(strings = {"clients", "graph"})
class UndoTest extends ProgramFixture {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";

    @Parameter
    String engine;

    private void open(Object... flags) {
        start(Stream.concat(Stream.of("--engine", engine), Stream.of(flags)).toArray());
        host.obey("connect mod-monitor:out_1 meter:in_1", "chain_input gen:out_1");
    }

    private static void awaitNear(float level) {
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(level, within(1e-3f)));
    }

    private boolean isUnsaved() {
        return status("unsaved").getAsBoolean();
    }

    @Test
    void aGestureIsOneStepAndARemovedPedalComesBackWhole() throws IOException {
        Path impulse = ImpulseFile.write(folder.resolve("cab.wav"), new float[] {0.5f, 0, 0, 0});
        open();
        host.obey(
                "chain_insert " + AMP,
                "chain_insert " + Convolver.URI,
                "patch_set 1 " + Convolver.IMPULSE + " " + impulse);
        float cab = 0.125f * Convolver.GAIN;
        awaitNear(cab);
        eventually(() -> assertThat(host.send("instance_info 1")).contains("\"value\":\"" + impulse));
        host.obey("instance_rename 1 Cab", "midi_map 1 :bypass 0 80 0 1", "snapshot_save Verse", "chain_remove 1");
        awaitNear(0.25f);
        host.obey(
                "chain_insert " + AMP,
                "param_set 0 gain 1",
                "param_set 0 gain 3",
                "param_set 0 gain 6.0206",
                "param_set 1 gain 6.0206");
        awaitNear(1);
        host.obey("undo");
        awaitNear(0.5f);
        host.obey("undo");
        awaitNear(0.25f);
        host.obey("undo", "undo");
        awaitNear(cab);
        assertThat(host.send("instance_list")).contains("\"Cab\"");
        assertThat(host.send("mapping_list")).contains("\"controller\":80");
        host.obey("bypass 1 1", "snapshot_load Verse");
        awaitNear(cab);
        host.obey("instance_rename 0 Boost");
        assertThat(refusalOf("redo")).contains("nothing to redo");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://gareus.org/oss/lv2/zeroconvolv#CfgMono",
                "http://lsp-plug.in/plugins/lv2/impulse_responses_mono"
            })
    void aFirstFileIsLoadedEvenByPluginsThatIgnoreTheMessageAndIsUndone(String plugin) throws IOException {
        Path impulse = ImpulseFile.write(folder.resolve("cab.wav"), new float[] {0.5f, 0.5f, 0.5f, 0});
        open();
        host.obey(
                "chain_insert " + plugin,
                "params_flush 0 0 1 cs 1"); // LSP plays no channel of a file until one is chosen.
        JACK.probe().settle(100);
        float without = JACK.probe().level();
        host.obey("patch_set 0 " + fileProperty().get("uri").getAsString() + " " + impulse);
        eventually(() -> {
            assertThat(fileProperty().get("value").toString()).contains("cab.wav");
            assertThat(JACK.probe().level()).isGreaterThan(0.3f);
        });
        host.obey("undo");
        awaitNear(without);
        assertThat(fileProperty().get("value").toString()).doesNotContain("cab.wav");
    }

    private JsonObject fileProperty() {
        return host.ask("instance_info 0").getAsJsonObject().getAsJsonArray("properties").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(property -> property.has("extensions"))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aChangeOfBoardIsUndoneWithItsUnsavedWork() {
        open();
        host.obey("chain_insert " + AMP, "board_save one", "param_set 0 gain -6.0206", "board_save two");
        assertThat(isUnsaved()).isFalse();
        host.obey("param_set 0 gain 6.0206");
        assertThat(isUnsaved()).isTrue();
        host.obey("board_load one");
        awaitNear(0.25f);
        assertThat(isUnsaved()).isFalse();
        host.obey("undo");
        awaitNear(0.5f);
        assertThat(status("board").getAsString()).endsWith("/two");
        assertThat(isUnsaved()).isTrue();
        host.obey("undo");
        awaitNear(0.125f);
        assertThat(isUnsaved()).isFalse();
        host.obey("redo", "redo");
        awaitNear(0.25f);
        assertThat(status("board").getAsString()).endsWith("/one");
        host.obey("board_rename two three");
        assertThat(refusalOf("undo")).contains("nothing to undo");
    }

    @Test
    void playingIsNoUnsavedWorkAndARestartKeepsTheMark() throws IOException {
        open("--state-dir", "state");
        host.obey("chain_insert " + AMP, "snapshot_save Verse", "board_save one");
        host.obey("snapshot_load Verse", "param_set 0 :bypass 1", "param_set 9995 :volume -3", "tempo_tap");
        assertThat(isUnsaved()).isFalse();
        for (boolean edited : List.of(false, true)) {
            if (edited) {
                host.obey("instance_rename 0 Boost");
            }
            stopHosts();
            start("--engine", engine, "--state-dir", "state");
            assertThat(isUnsaved()).isEqualTo(edited);
        }
    }
}

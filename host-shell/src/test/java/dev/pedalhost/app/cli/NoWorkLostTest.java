package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that saves, restarts and rebuilds keep all that the user has made. */
class NoWorkLostTest extends ProgramFixture {
    private static final String GAIN = TestPlugins.uri("gain");

    private Path stored() {
        return folder.resolve("state/board/board.txt");
    }

    @Test
    void aPluginThatFailsToSaveDoesNotStopTheOthers() {
        start().obey(
                        "add " + TestPlugins.uri("keeper") + " 0",
                        "connect effect_0:out meter:in_1",
                        "param_set 0 keep 0.5",
                        "add " + GAIN + " 1");
        awaitLevel(0.5f);
        host.obey("board_save b", "param_set 0 fail 1", "param_set 1 gain 3");
        JACK.probe().settle();
        host.obey("board_save b", "board_save copy");
        assertThat(status("problems").toString()).contains("instance 0 keeps its earlier state");
        assertThat(host.err()).containsOnlyOnce("instance 0 keeps its earlier state");
        assertThat(folder.resolve("copy/board.txt")).content().contains("param_set 1 gain 3");
        assertThat(folder.resolve("copy/effect-0/tape")).isNotEmptyDirectory();
    }

    @Test
    void anUpdateThatChangesADefaultOrDropsAnUntouchedControlChangesNoBoard() throws IOException {
        Path bundle = Files.createDirectories(folder.resolve("lv2/amp.lv2"));
        AtomicFolder.carryOver(TestPlugins.INSTALLED.resolve("eg-amp.lv2"), bundle, name -> !name.equals("amp.ttl"));
        String turtle = Files.readString(TestPlugins.INSTALLED.resolve("eg-amp.lv2/amp.ttl"));
        Files.writeString(bundle.resolve("amp.ttl"), turtle);
        start(Map.of("LV2_PATH", folder.resolve("lv2").toString()))
                .obey(
                        "add http://lv2plug.in/plugins/eg-amp 0",
                        "connect gen:out_1 effect_0:in",
                        "connect effect_0:out meter:in_1",
                        "board_save b");
        turtle = turtle.replace("lv2:default 0.0", "lv2:default -90.0");
        Files.writeString(bundle.resolve("amp.ttl"), turtle);
        host.obey("bundle_add " + bundle, "board_load b");
        awaitLevel(0.25f);
        Files.writeString(bundle.resolve("amp.ttl"), turtle.replace("lv2:symbol \"gain\"", "lv2:symbol \"level\""));
        host.obey("bundle_add " + bundle, "board_load b", "board_save b");
        awaitLevel(0);
        assertThat(folder.resolve("b/board.txt")).content().contains("gain 0");
    }

    @Test
    void aBoardWithManyLargeSnapshotsLoadsAgain() throws IOException {
        start("--engine", "graph");
        for (int i = 0; i < 4; i++) {
            host.obey("add http://lsp-plug.in/plugins/lv2/para_equalizer_x32_lr " + i);
        }
        for (int i = 0; i < 800; i++) {
            host.obey("snapshot_save " + i);
        }
        host.obey("board_save b", "board_load b");
        assertThat(Files.size(folder.resolve("b/board.txt"))).isGreaterThan(16 << 20);
        assertThat(host.ask("snapshot_list").getAsJsonArray()).hasSize(800);
    }

    @Test
    void aBoardTooLargeToLoadIsNotWritten() {
        assertThatThrownBy(() -> BoardWriter.textOf(Collections.nCopies(65, "ü".repeat(1 << 19))))
                .hasMessageContaining("64 MiB");
    }

    @Test
    void theSetListEntryAndTheSnapshotSurviveARestartWithoutThePlugin() throws IOException {
        writeBoard("a", through("gain"));
        writeBoard("b", through("gain", "snapshot_set verse 0 1 gain 2", "snapshot_set solo 0 1 gain 3"));
        Files.writeString(folder.resolve("gig.txt"), "0 a\n1 b verse\n2 b solo\n");
        Object[] flags = {"--state-dir", "state", "--setlist", "gig.txt"};
        start(flags).obey("setlist_select 2", "param_set 0 gain 4");
        stopHosts();
        start(Map.of("LV2_PATH", TestPlugins.INSTALLED.toString()), flags);
        awaitLevel(0.25f);
        stopHosts();
        start(flags);
        awaitLevel(1);
        assertThat(status("snapshot").getAsString()).isEqualTo("solo");
        assertThat(status("board").getAsString()).endsWith("/b");
        assertThat(host.ask("setlist_list").getAsJsonArray())
                .map(entry -> entry.getAsJsonObject().get("current").getAsBoolean())
                .containsExactly(false, false, true);
    }

    @Test
    void anEarlierStatePlaysWhenTheStoredOneIsDestroyed() throws IOException {
        start("--state-dir", "state").obey(through("gain", "param_set 0 gain 3"));
        eventually(() -> assertThat(stored()).content().contains("gain 3"));
        host.obey("remove -1");
        eventually(() -> assertThat(stored()).content().doesNotContain("gain"));
        stopHosts();
        Files.write(stored(), new byte[4096]);
        start("--state-dir", "state");
        awaitLevel(0.75f);
        assertThat(host.err()).contains("an earlier board plays in its place");
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void aRebuildNeedsNoTemporaryFolderAndKeepsWhatIsMissing(String engine) throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        writeBoard(
                "b",
                "add " + TestPlugins.uri("faulty") + " 0",
                "add urn:gone:one 1",
                "param_set 1 tone 0.3",
                "param_set 0 warmth 1",
                "connect gen:out_1 effect_1:in",
                "connect effect_1:out effect_0:in",
                "connect effect_0:out meter:in_1",
                "state_load .");
        Files.writeString(Files.createDirectory(folder.resolve("b/effect-1")).resolve("effect.ttl"), "its state");
        start(
                Map.of("PEDALHOST_JAVA_OPTIONS", "-Djava.io.tmpdir=" + temporary),
                "--engine",
                engine,
                "--state-dir",
                "state",
                "--board",
                "b",
                "--partial");
        host.obey("param_set 0 keep 0.125");
        awaitLevel(0.375f);
        host.obey("param_set 0 keep 0");
        // A file in the folder's place refuses even root.
        AtomicFiles.deleteTree(temporary);
        Files.createFile(temporary);
        JACK.stopServerFirst();
        JACK.start(JackRig.RATE, JackRig.PERIOD);
        JACK.probe().play(1, 0.25f);
        awaitLevel(0.375f);
        eventually(() -> assertThat(host.err()).contains("is back"));
        assertThat(status("problems").toString()).contains("urn:gone:one", "warmth");
        stopHosts();
        assertThat(stored())
                .content()
                .contains("param_set 1 tone 0.3", "param_set 0 warmth 1", "connect effect_1:out effect_0:in");
        assertThat(stored().resolveSibling("effect-1/effect.ttl")).hasContent("its state");
    }

    @Test
    void aRebuildThatJackCutsShortDoesNotReachTheStore() throws Exception {
        start("--state-dir", "state").obey(through("gain", "add http://lsp-plug.in/plugins/lv2/multisampler_x24_do 1"));
        eventually(() -> assertThat(stored()).content().contains("multisampler"));
        JACK.stopServerFirst();
        Launched small = new Launched(
                folder,
                Map.of("JACK_NO_AUDIO_RESERVATION", "1"),
                List.of("jackd", "-n", JackRig.SERVER, "--no-realtime", "--sync", "--port-max", "32", "-d", "dummy"));
        try {
            JACK.attach();
            JACK.probe().play(1, 0.25f);
            awaitLevel(0.25f);
            eventually(() -> assertThat(status("problems").toString()).contains("rebuild", "multisampler"));
            host.obey("param_set 0 gain 2");
            eventually(() -> assertThat(host.err()).contains("the stored board is left as it is"));
        } finally {
            stopHosts();
            JACK.stop();
            small.close();
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
        assertThat(stored()).content().contains("multisampler");
    }

    @Test
    void aFileThatIsPulledWhilePlayingKeepsItsPathOrItsEarlierCopy() throws IOException {

        Path stick = Files.createDirectory(folder.resolve("usb ü"));
        Path sample = ImpulseFile.write(stick.resolve("a #1.wav"), new float[] {0.5f});
        start().obey("add " + Convolver.URI + " 0", "patch_set 0 " + Convolver.IMPULSE + " \"" + sample + "\"");
        eventually(() -> assertThat(host.send("instance_info 0")).contains("\"value\":\"" + sample));
        Path away = Files.move(stick, folder.resolve("away"));
        host.obey("board_save without");
        assertThat(host.err()).contains(sample + ", which is gone");
        Path moved = Files.move(
                folder.resolve("without"),
                Files.createDirectory(folder.resolve("deeper")).resolve("without"));
        assertThat(host.send("board_check " + moved)).contains("\"subject\":\"" + sample + "\"");

        Files.move(away, stick);
        host.obey("board_save first");
        Files.move(stick, away);
        host.obey("board_save second");
        assertThat(folder.resolve("second/effect-0/a #1.wav")).isRegularFile();
    }

    @Test
    void aFailedAutosaveIsShownAndTriedAgain() throws IOException {
        start("--state-dir", "state").obey(through("gain"));
        eventually(() -> assertThat(stored()).content().contains("meter:in_1"));
        // A board of a newer format is never overwritten, which refuses even root.
        String before = Files.readString(stored());
        Files.writeString(stored(), "# pedalhost board, format 99");
        host.obey("param_set 0 gain 3");
        eventually(() -> assertThat(status("problems").toString()).contains("\"store\""));
        AtomicFiles.write(stored(), before);
        eventually(() -> assertThat(stored()).content().contains("gain 3"));
        eventually(() -> assertThat(status("problems").getAsJsonArray()).isEmpty());

        stopHosts();
        Files.delete(folder.resolve("state/lock"));
        Files.createDirectory(folder.resolve("state/lock"));
        start("--state-dir", "state");
        awaitLevel(0.75f);
    }

    @Test
    void theOldestEarlierBoardStaysWhileItPlays() throws IOException {
        EarlierBoards earlier = new EarlierBoards(folder.resolve("earlier"));
        for (int i = 1; i <= 7; i++) {
            writeBoard("b", "add urn:plugin " + i);
            earlier.add(
                    folder.resolve("b"),
                    folder.toRealPath().resolve("earlier/1").toString());
            AtomicFiles.deleteTree(folder.resolve("b"));
        }
        assertThat(earlier.list())
                .map(board -> board.getFileName().toString())
                .containsExactly("7", "6", "5", "4", "3", "1");
    }

    @Test
    void aPluginThatUsesGObjectCanBeLoadedAgain() {
        start();
        for (String uri : List.of(
                "dssi:fluidsynth-dssi", "urn:ardour:a-fluidsynth", "urn:ardour:a-fluidsynth", "dssi:fluidsynth-dssi")) {
            host.obey("add " + uri + " 0", "remove 0");
        }
        assertThat(host.err()).doesNotContain("cannot register existing type");
    }
}

package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests boards whose plugins, controls, ports or files have gone.  */
@ParameterizedClass
@ValueSource(strings = {"clients", "graph"})
class PartialBoardTest extends ProgramFixture {
    private static final String GAIN = TestPlugins.uri("gain");

    @Parameter
    String engine;

    private void startWithoutTestPlugins(Object... flags) {
        start(
                Map.of("LV2_PATH", TestPlugins.INSTALLED.toString()),
                Stream.concat(Stream.of("--engine", engine), Stream.of(flags)).toArray());
    }

    private static List<String> summaryOf(JsonElement problems) {
        return problems.getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(each -> each.get("kind").getAsString() + " "
                        + each.get("subject").getAsString())
                .toList();
    }

    private List<String> linesOf(String board) throws IOException {
        return Files.readAllLines(folder.resolve(board).resolve("board.txt"));
    }

    @Test
    void everyProblemIsNamedAndTheRestPlays() throws IOException {
        writeBoard(
                "b",
                "add urn:gone:one 1",
                "add " + GAIN + " 0",
                "add urn:gone:two 2",
                "param_set 0 gain 2",
                "param_set 0 warmth 1",
                "midi_map 0 warmth 0 7 0 1",
                "connect gen:out_1 effect_1:left",
                "connect effect_1:wet effect_2:in",
                "connect effect_2:out effect_0:input",
                "connect effect_0:out meter:in_1",
                "connect pedal:out effect_1:midi",
                "quit",
                "words from the future");
        start("--engine", engine).obey(through("gain", "param_set 0 gain 3"));
        assertThat(summaryOf(host.ask("board_check b")))
                .containsExactly(
                        "plugin urn:gone:one",
                        "plugin urn:gone:two",
                        "control warmth",
                        "port effect_0:input",
                        "absent_port pedal:out",
                        "line quit",
                        "line words from the future");
        assertThat(refusalOf("board_load b"))
                .contains(
                        "board.txt:1", "urn:gone:one", "line 3", "urn:gone:two", "warmth", "effect_0:input", "partial");
        host.obey("board_preload b partial");
        refusalOf("board_load b");
        awaitLevel(0.75f);

        host.obey("board_preload b partial", "board_load b partial");
        awaitLevel(0.5f);
        assertThat(summaryOf(status("problems"))).hasSize(6);
        assertThat(host.err()).contains("urn:gone:one", "urn:gone:two", "warmth");
        host.obey("board_save again", "save script.txt");
        assertThat(linesOf("again"))
                .containsAll(linesOf("b").stream()
                        .filter(line -> !line.contains("pedal:out"))
                        .toList());
        assertThat(Files.readAllLines(folder.resolve("script.txt")))
                .contains("# quit")
                .doesNotContain("quit");

        host.obey("board_prune");
        assertThat(summaryOf(status("problems"))).containsExactly("plugin urn:gone:one", "plugin urn:gone:two");
        host.obey("remove 1", "remove 2", "board_save again", "board_load again");
        assertThat(linesOf("again")).noneMatch(line -> line.matches(".*(gone|warmth|quit|future|effect_[12]).*"));
    }

    @Test
    void reinstallingThePluginsBringsTheWholeBoardBack() throws IOException {
        Path original =
                TestPlugins.ROOT.resolve("host-shell/src/test/boards/format-1").toAbsolutePath();
        startWithoutTestPlugins("--board", original, "--partial");
        awaitLevel(0.25f);
        host.obey(
                "snapshot_load \"Quiet \"\"ü\"\"\"",
                "snapshot_save \"Quiet \"\"ü\"\"\"",
                "snapshot_save Bridge",
                "board_save first",
                "board_load first partial");
        AtomicFiles.deleteTree(folder.resolve("first"));
        host.obey("board_save second");
        assertThat(linesOf("second"))
                .containsAll(Files.readAllLines(original.resolve("board.txt")).stream()
                        .filter(line -> !line.startsWith("snapshot"))
                        .toList());
        stopHosts();

        start("--engine", engine, "--board", "second");
        awaitLevel(0.75f);
        host.obey("snapshot_load \"Quiet \"\"ü\"\"\"");
        awaitLevel(0.5f);
        host.obey("param_set 0 gain 2");
        awaitLevel(0.75f);
        host.obey("snapshot_load Bridge");
        awaitLevel(0.5f);
        JACK.probe().send("b0 07 00");
        awaitLevel(0.25f);
    }

    @Test
    void aStandInPairsItsChannelsAndPassesMidi() throws IOException {
        writeBoard(
                "b",
                "add urn:gone:stereo 0",
                "connect effect_0:in_r gen:out_2",
                "connect gen:out_1 effect_0:in_l",
                "connect effect_0:out_r meter:in_2",
                "connect effect_0:out_l meter:in_1",
                "add urn:gone:transpose 1",
                "connect gen:midi effect_1:a",
                "connect effect_1:b meter:midi");
        start("--engine", engine, "--board", "b", "--partial");
        JACK.probe().play(2, 0.5f);
        awaitLevel(0.25f);
        assertThat(JACK.probe().record(JackRig.PERIOD).second()).containsOnly(0.5f);
        JACK.probe().send("b0 07 10");
        eventually(() -> assertThat(JACK.probe().receivedMidi())
                .anyMatch(event -> event.bytes().equals("b0 07 10")));
    }

    @Test
    void aPluginThatFailsOrHasDamagedStateIsStoodInFor() throws IOException {
        writeBoard("b", through("faulty", "add " + TestPlugins.uri("fails") + " 1", "state_load ."));
        Files.writeString(Files.createDirectory(folder.resolve("b/effect-0")).resolve("effect.ttl"), "<> <torn");
        start(Map.of("LV2_PATH", TestPlugins.WORKING + ":" + TestPlugins.BROKEN), "--engine", engine);
        assertThat(host.send("board_check b")).contains("effect.ttl");
        assertThat(refusalOf("board_load b")).contains("effect.ttl", "fails");
        host.obey("board_load b partial", "board_save b");
        awaitLevel(0.25f);
        assertThat(summaryOf(status("problems")))
                .containsExactly("state " + TestPlugins.uri("faulty"), "plugin " + TestPlugins.uri("fails"));
        assertThat(folder.resolve("b/effect-0/effect.ttl")).hasContent("<> <torn");
    }

    @Test
    void aConvolverWithoutItsImpulseResponsePassesTheDrySignal() throws IOException {
        Path response = ImpulseFile.write(folder.resolve("cab.wav"), new float[] {0.5f, 0, 0, 0});
        String property = Convolver.IMPULSE;
        start("--engine", engine)
                .obey(
                        "add " + Convolver.URI + " 0",
                        "connect gen:out_1 effect_0:in",
                        "connect effect_0:out meter:in_1",
                        "patch_set 0 " + property + " " + response);
        awaitAbout(0.125f * Convolver.GAIN);
        host.obey("board_save b");
        Files.delete(folder.resolve("b/effect-0/cab.wav"));
        Path hidden = Files.move(response, folder.resolve("other.wav"));
        assertThat(host.send("board_check b")).contains("\"kind\":\"file\"", "cab.wav");
        assertThat(refusalOf("board_load b")).contains("cab.wav");
        host.obey("board_load b partial", "board_save b");
        awaitAbout(0.25f);
        assertThat(status("problems").toString()).contains("cab.wav");
        assertThat(linesOf("b")).doesNotContain("bypass 0 1");

        Path junk = Files.writeString(folder.resolve("junk.wav"), "junk");
        host.obey("patch_set 0 " + property + " " + junk);
        eventually(() -> assertThat(status("problems").toString()).contains("puts nothing out"));
        awaitAbout(0.25f);
        host.obey("patch_set 0 " + property + " " + hidden);
        awaitAbout(0.125f * Convolver.GAIN);
        assertThat(status("problems").getAsJsonArray()).isEmpty();
        host.obey("board_load b partial", "board_preload b partial");
        awaitAbout(0.25f);
        Files.copy(hidden, folder.resolve("b/effect-0/cab.wav"));
        awaitAbout(0.125f * Convolver.GAIN);
        host.obey("remove -1");
        awaitAbout(0);
        host.obey("board_load b");
        awaitAbout(0.125f * Convolver.GAIN);
    }

    private static void awaitAbout(float level) {
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(level, Offset.offset(0.002f)));
    }

    @Test
    void aSetListPlaysAroundItsBadEntries() throws IOException {
        writeBoard("whole", through("gain", "param_set 0 gain 2", "snapshot_set Loud 0 1 gain 4"));
        writeBoard("lacking", through("gain", "param_set 0 gain 3", "add urn:gone:one 1"));
        writeBoard("garbage", "no board at all");
        Files.writeString(
                folder.resolve("gig.txt"),
                "0 deleted\n1 whole Deleted\nnonsense\n2 lacking\n3 garbage\n4 whole Loud\n");
        start("--engine", engine, "--setlist", "gig.txt");
        awaitLevel(0.5f);
        assertThat(host.err()).contains("deleted is no folder", "no snapshot 'Deleted'", "gig.txt:3", "urn:gone:one");
        assertThat(host.ask("setlist_list").getAsJsonArray())
                .map(entry -> entry.getAsJsonObject().getAsJsonArray("problems").size())
                .containsExactly(1, 1, 1, 1, 0);
        host.obey("setlist_select 4");
        awaitLevel(1);
        host.obey("setlist_select 1");
        awaitLevel(0.5f);
        host.obey("setlist_select 2");
        awaitLevel(0.75f);
        refusalOf("setlist_select 0");
        refusalOf("setlist_select 3");
        assertThat(JACK.probe().record(JackRig.PERIOD).first()).containsOnly(0.75f);
        assertThat(status("board").getAsString()).endsWith("lacking");
    }

    @Test
    void aWirePastThePluginsLeavesWithItsBoard() throws IOException {
        writeBoard(
                "a",
                "connect gen:out_1 mod-monitor:in_1",
                "connect gen:midi mod-host:midi_in",
                "connect mod-monitor:out_1 meter:in_1");
        writeBoard(
                "b",
                "add " + GAIN + " 0",
                "param_set 0 gain 2",
                "connect gen:out_1 effect_0:in",
                "connect effect_0:out mod-monitor:in_1",
                "midi_map 0 gain 0 7 0 3");
        start("--engine", engine, "--board", "a");
        awaitLevel(0.25f);
        host.obey("board_load b");
        awaitLevel(0.5f);
        JACK.probe().send("b0 07 7f");
        awaitLevel(0.75f);
        host.obey("board_load a");
        awaitLevel(0.25f);
        host.obey("remove -1");
        awaitLevel(0);
    }
}

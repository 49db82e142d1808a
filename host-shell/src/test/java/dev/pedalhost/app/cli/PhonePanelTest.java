package dev.pedalhost.app.cli;

import static dev.pedalhost.app.cli.Browser.labelled;
import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Builds a rig by touch on a phone's screen with Debian's plugins, counts the gestures, and checks the audio. It leaves
 * screenshots of every view, at that size and at a laptop's, in {@code target/screenshots}.
 */
class PhonePanelTest extends ProgramFixture {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    private static final String MDA = "http://drobilla.net/plugins/mda/";
    private static final String GUITARIX = "http://guitarix.sourceforge.net/plugins/";
    private static final Path SCREENSHOTS = Path.of("target/screenshots");

    private static Browser page;

    @BeforeAll
    static void openBrowser() throws IOException {
        Files.createDirectories(SCREENSHOTS);
        page = new Browser();
    }

    @AfterAll
    static void closeBrowser() {
        page.close();
    }

    @BeforeEach
    void plugIn() {
        int port = Launched.freePort();
        start(
                Map.of("LADSPA_PATH", "", "DSSI_PATH", ""),
                "--engine",
                "graph",
                "--web",
                port,
                "--boards",
                "boards",
                "--media",
                "media");
        host.obey(
                "connect mod-monitor:out_1 meter:in_1",
                "connect mod-monitor:out_2 meter:in_2",
                "connect gen:midi mod-host:midi_in");
        host.obey("chain_input gen:out_1", "tuner_input gen:out_1", "plugin_list");
        page.open(port, "chain", 390, 760);
        page.takeGestures();
    }

    @AfterEach
    void nothingButALostSocketIsLogged() {
        assertThat(page.leave()).allMatch(error -> error.contains("WebSocket connection to"));
    }

    private static void shoot(String view) throws IOException {
        page.saveScreenshot(SCREENSHOTS.resolve(view + "-phone.png"));
        page.resize(1366, 680);
        page.saveScreenshot(SCREENSHOTS.resolve(view + "-laptop.png"));
        page.resize(390, 760);
    }

    private static void awaitNear(double level) {
        eventually(() -> assertThat((double) JACK.probe().level()).isCloseTo(level, within(1e-3)));
    }

    private static void pick(String search, String uri) {
        page.await(".plugins button");
        page.type(search);
        page.tap("[title='" + uri + "']");
    }

    private static String card(int pedal, String part) {
        return "[data-instance='" + pedal + "'] ." + part;
    }

    @Test
    void aStereoChainOfSevenWithAnUploadedImpulseResponseTakesTwentyGestures() throws IOException {
        JACK.probe().play(1, Sound.tone(0.25f));
        Path impulse = ImpulseFile.write(folder.resolve("4x12.wav"), new float[] {0.5f, 0.25f, 0, 0});
        Files.writeString(folder.resolve("media/model.nam"), "{}");
        page.tap("=Add pedal");
        pick("gxcompressor", GUITARIX + "gx_compressor#_compressor");
        pick("tubescreamer", GUITARIX + "gxts9#ts9sim");
        pick("gxbooster", GUITARIX + "gxbooster#booster");
        pick("cab mono", Convolver.URI);
        pick("multi chorus", "http://calf.sourceforge.net/plugins/MultiChorus");
        pick("mda echo", MDA + "Delay");
        pick("calf reverb", "http://calf.sourceforge.net/plugins/Reverb");
        page.awaitText("7 added");
        shoot("catalogue");
        page.tap("=Done");
        page.tap(card(3, "title"));
        page.chooseFile(labelled("Upload"), impulse);
        page.awaitText("4x12.wav is loaded");
        assertThat(page.takeGestures()).isLessThanOrEqualTo(20);
        assertThat(page.count("option[value$='model.nam']")).isZero();
        eventually(() -> {
            Probe.Recording heard = JACK.probe().record(4096);
            assertThat(List.of(heard.first(), heard.second())).allMatch(side -> new Sound(side).lowestLevel() > 0.005);
            assertThat(Arrays.equals(heard.first(), heard.second()))
                    .as("both sides are the same")
                    .isFalse();
        });
        shoot("file");
        showEveryView();
        host.obey("param_set 3 :level -60");
        host.obey("multi_bypass 1 3 4 5 6");
        awaitNear(0);
    }

    private void showEveryView() throws IOException {
        host.obey(
                "chain_parallel " + MDA + "Overdrive 1",
                "chain_insert " + MDA + "Leslie 5",
                "chain_insert " + MDA + "Limiter",
                "instance_rename 3 Cabinet");
        host.obey(
                "snapshot_save Verse",
                "snapshot_save Solo",
                "midi_map 6 amount 0 11 0 1",
                "board_save boards/Opener",
                "board_save \"boards/Slow blues\"");
        host.obey(
                "setlist_new boards/Friday.txt",
                "setlist_set 0 Opener",
                "setlist_set 1 \"Slow blues\" Solo",
                "param_set 6 amount 0.3");
        page.tap(labelled("Close the controls"));
        page.await(card(9, "title"));
        shoot("chain");
        page.click(card(6, "title"));
        page.awaitText("Input Gain");
        shoot("controls");
        page.click(labelled("Mapping of Wet Amount"));
        shoot("mapping");
        page.click(labelled("Close"));
        page.click(labelled("Close the controls"));
        for (String view : List.of("Cables", "Stage")) {
            page.click("=" + view);
            shoot(view);
        }
        page.click(labelled("Your rig"));
        List<String> tabs = List.of("Boards", "Snapshots", "Set list", "Files", "MIDI", "Sound");
        for (String tab : tabs) {
            page.click(".pages button:nth-child(" + (tabs.indexOf(tab) + 1) + ")");
            page.await(".library" + labelled(tab));
            shoot(tab);
        }
    }

    @Test
    void moveReplaceUndoTuneAndFootswitchStayWithinTheirGestures() throws IOException {
        host.obey(
                "chain_insert " + AMP,
                "chain_insert " + MDA + "Overdrive",
                "param_set 0 gain -20",
                "param_set 1 drive 1",
                "param_set 1 muffle 0");
        JACK.probe().settle(20);
        float softThenDriven = JACK.probe().level();
        page.swipeTo(card(1, "grip"), card(0, "grip"));
        eventually(() -> assertThat(JACK.probe().level()).isBetween(0.01f, softThenDriven / 2));
        assertThat(page.takeGestures()).as("move").isOne();

        page.tap(card(1, "swap"));
        pick("simple amp", AMP);
        awaitNear(0.025);
        assertThat(page.takeGestures()).as("replace").isEqualTo(3);

        page.tap(labelled("Undo"));
        eventually(() -> assertThat(JACK.probe().level()).isBetween(0.04f, softThenDriven / 2));
        assertThat(page.takeGestures()).as("undo").isOne();
        host.obey("chain_remove 1");

        JACK.probe().play(1, Sound.tone(0.25f));
        page.tap("=Tuner");
        page.awaitText("F♯4");
        eventually(() ->
                assertThat(new Sound(JACK.probe().record(256).first()).peak()).isZero());
        assertThat(page.takeGestures()).as("tune").isOne();
        shoot("tuner");
        page.tap(".tuner");
        JACK.probe().play(1, 0.25f);
        awaitNear(0.025);
        page.takeGestures();

        page.tap(card(0, "title"));
        page.tap("=Footswitch");
        eventually(() -> {
            JACK.probe().send("c0 03");
            assertThat(page.find("body").getText()).contains("Not taken: a program change");
        });
        List.of("b0 50 7f", "b0 50 00").forEach(JACK.probe()::send);
        page.tap("=Toggle");
        page.awaitAttribute("=Toggle", "aria-pressed", "true");
        assertThat(page.takeGestures() + 1)
                .as("a toggle, with the press of the footswitch")
                .isLessThanOrEqualTo(4);
        for (double level : List.of(0.025, 0.25, 0.025)) {
            List.of("b0 50 7f", "b0 50 00").forEach(JACK.probe()::send);
            JACK.probe().settle(10);
            awaitNear(level);
        }
    }

    @Test
    void aSwipeScrollsAndStageAsksOnlyForUnsavedWork() throws IOException {
        host.obey(
                "chain_insert " + AMP,
                "param_set 0 gain -20",
                "board_save boards/Soft",
                "param_set 0 gain 0",
                "board_save boards/Loud");
        page.tap(card(0, "title"));
        page.swipe("[data-symbol=gain] .knob", 8, -150);
        assertThat(host.send("param_get 0 gain")).isEqualTo("resp 0 0.0000");
        page.tap("=Stage");
        page.tap(".pads .footswitch");
        page.tap("=Soft");
        awaitNear(0.025);
        page.awaitAttribute(".pads.songs button:last-child", "aria-pressed", "true");
        host.obey("param_set 0 gain -6.0206");
        page.tap("=Loud");
        page.awaitText("unsaved changes");
        shoot("question");
        awaitNear(0.125);
        page.tap("=Save them");
        awaitNear(0.25);
        page.tap("=Soft");
        awaitNear(0.125);
    }
}

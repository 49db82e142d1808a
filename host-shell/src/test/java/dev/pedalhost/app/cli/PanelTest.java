package dev.pedalhost.app.cli;

import static dev.pedalhost.app.cli.Browser.jack;
import static dev.pedalhost.app.cli.Browser.labelled;
import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** Drives the panel in a real browser, and checks the results in the host's audio output. */
class PanelTest extends ProgramFixture {
    private static final int DESKTOP = 1400;
    private static final int PHONE = 500;
    private static final String CABLE = ".react-flow__edge";

    private static Browser page;

    private int port;

    @BeforeAll
    static void openBrowser() {
        page = new Browser();
    }

    @AfterAll
    static void closeBrowser() {
        page.close();
    }

    /** Checks the browser's error log, which would also show any breach of the content security policy. */
    @AfterEach
    void nothingButALostSocketIsLogged() {
        assertThat(page.leave()).allMatch(error -> error.contains("WebSocket connection to"));
    }

    private void serve(Object... flags) {
        port = port == 0 ? Launched.freePort() : port;
        Map<String, String> fewPlugins = Map.of(
                "LV2_PATH",
                TestPlugins.WORKING.toString(),
                "LADSPA_PATH",
                "",
                "DSSI_PATH",
                TestPlugins.DSSI.toString());
        start(
                fewPlugins,
                Stream.concat(Stream.of("--web", port, "--boards", "boards", "--media", "media"), Stream.of(flags))
                        .toArray());
    }

    private static String knob(String symbol) {
        return "[data-symbol='" + symbol + "'] .knob";
    }

    private void awaitCables(int count) {
        eventually(() -> assertThat(page.count(CABLE)).isEqualTo(count));
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void aBoardIsBuiltByMouse(String engine) {
        serve("--engine", engine);
        page.open(port, "cables", DESKTOP, 900);
        page.click("=Add pedal");
        page.click("[title='" + TestPlugins.uri("gain") + "']");
        page.await(knob("gain"));
        page.dragCable("gen:out_1", "effect_0:in");
        awaitCables(1);
        page.dragCable("meter:in_1", "effect_0:out");
        awaitLevel(0.25f);
        page.drag(knob("gain"), 0, -50);
        awaitLevel(0.75f);
        page.click(".pedal .footswitch");
        awaitLevel(0.25f);
        page.click(".inspector .footswitch");
        awaitLevel(0.75f);

        page.clickOn(labelled("audio cable from out to meter:in_1") + " .react-flow__edge-interaction");
        page.click("=Insert");
        page.click("[title='" + TestPlugins.uri("gain") + "']");
        awaitCables(3);
        page.awaitText("no. 1");
        page.drag(knob("gain"), 0, 76);
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(0.75f * -2.04f, within(1e-4f)));
        page.drag(labelled("audio cable from out to meter:in_1") + " .react-flow__edgeupdater-target", -60, 250);
        awaitLevel(0);
        page.click("=Remove");
        eventually(() -> assertThat(host.ask("instance_list").getAsJsonArray()).hasSize(1));
    }

    @Test
    void aBoardIsBuiltByKeyboard() {
        serve("--engine", "graph");
        page.open(port, "cables", DESKTOP, 900);
        page.press("=Add pedal");
        page.await(".plugins button");
        page.type("test:gain", Keys.ENTER);
        page.await(knob("gain"));
        Stream.of("gen:out_1", "effect_0:in", "effect_0:out", "meter:in_1").forEach(name -> page.press(jack(name)));
        awaitLevel(0.25f);
        page.tabTo(knob("gain"));
        page.type(Keys.END);
        awaitLevel(1);
        page.type(Keys.PAGE_DOWN);
        awaitLevel(0.8f);
        page.type(Keys.TAB);
        page.type("2", Keys.ENTER);
        awaitLevel(0.5f);

        page.tabTo(labelled("audio cable from gen:out_1 to in"));
        page.type("+");
        page.await(".plugins button");
        page.type("test:pair", Keys.ENTER);
        awaitCables(3);
        eventually(() ->
                assertThat(host.send("connection_list")).contains("\"effect_1:sum\",\"destination\":\"effect_0:in\""));
        page.tabTo(labelled("audio cable from sum to in"));
        page.type(Keys.DELETE);
        awaitLevel(0);
        page.tabTo("[data-instance='1'] .title");
        page.type(Keys.DELETE);
        eventually(() -> assertThat(page.count(".pedal")).isOne());
    }

    @Test
    void twoBrowsersAControllerAndATcpClientStayInStep() {
        serve();
        try (Browser other = new Browser()) {
            page.open(port, "cables", DESKTOP, 900);
            other.open(port, "chain", PHONE, 900);
            host.obey(through("gain", "connect gen:midi mod-host:midi_in"));
            page.click(".pedal .title");
            other.tap(".card .title");
            host.obey("param_set 0 gain 2");
            Stream.of(page, other).forEach(each -> each.awaitAttribute(knob("gain"), "aria-valuenow", "2"));
            other.swipe(knob("gain"), 120, 0);
            page.awaitAttribute(knob("gain"), "aria-valuenow", "4");
            host.obey("param_set 0 gain -2");
            awaitLevel(-0.5f);
            page.click("=MIDI learn");
            page.click(labelled("Learn gain"));
            page.awaitText("move the knob");
            JACK.probe().send("b0 15 7f");
            awaitLevel(1);
            Stream.of(page, other).forEach(each -> each.awaitAttribute(knob("gain"), "aria-valuenow", "4"));
            other.awaitText("CC 21");
            page.click(labelled("Close"));
            eventually(() -> {
                JACK.probe().send("b0 15 7f");
                page.find(".rig .light.lit");
            });
            String runs = page.find("[data-symbol=runs] output").getText();
            eventually(() ->
                    assertThat(page.find("[data-symbol=runs] output").getText()).isNotEqualTo(runs));
            host.obey("remove 0");
            Stream.of(page, other)
                    .forEach(each -> eventually(
                            () -> assertThat(each.count(".pedal, .inspector")).isZero()));
        }
    }

    @Test
    void aSynthIsPlayedAndItsNamesStayText() {
        serve("--engine", "graph");
        host.obey(
                "add dssi:organ 0 \"<img src=x onerror=alert(1)>\"",
                "connect effect_0:out meter:in_1",
                "connect effect_0:out system:playback_1");
        page.open(port, "cables", DESKTOP, 900);
        page.click(".pedal .title");
        page.awaitText("<img src=x onerror=alert(1)>");
        page.awaitText("Organ <b>");
        page.click("option[value='program:130:5']");
        page.awaitAttribute(knob("level"), "aria-valuenow", "0.75");
        page.hold(labelled("C4"));
        awaitLevel(0.75f);
        eventually(() -> assertThat(
                        Double.parseDouble(page.find(labelled("Output 1")).getAttribute("value")))
                .isCloseTo(-2.5, within(0.01)));
        page.release();
        awaitLevel(0);
        page.drag(knob("cut_off__hz_"), 0, -50);
        eventually(() -> assertThat(host.send("param_get 0 cut_off__hz_"))
                .as("a quarter of four octaves up")
                .isEqualTo("resp 0 6000.0000"));
        page.click("[data-symbol=midi_in_2] .switch");
        page.hold(labelled("C4"));
        page.awaitText("It has been started afresh");
        page.release();
    }

    @Test
    void boardsAndSnapshotsAreSavedAndPlayedOnStage() throws IOException {
        writeBoard("boards/Loud", through("gain", "param_set 0 gain 4"));
        writeBoard("boards/Soft", through("gain", "param_set 0 gain 0.5"));
        Files.writeString(folder.resolve("set.txt"), "0 boards/Soft\n1 boards/Loud\n");
        serve("--engine", "graph", "--setlist", "set.txt");
        page.open(port, "chain", PHONE, 900);
        page.click("=Stage");
        page.click("=Loud");
        awaitLevel(1);
        page.awaitAttribute("=Loud", "aria-pressed", "true");
        page.click(labelled("Your rig"));
        page.click("=Snapshots");
        page.click("=New snapshot");
        page.await(labelled("Name"));
        page.type("Say \"hi\" \\", Keys.ENTER);
        page.awaitText("Say \"hi\" \\");
        page.click("=Boards");
        page.click("=Save as");
        page.await(labelled("Name"));
        page.type(Keys.END, " again", Keys.ENTER);
        eventually(() -> assertThat(page.count("dialog")).isZero());
        page.click("=Soft");
        awaitLevel(0.125f);
        page.click(labelled("Your rig"));
        page.click("=Loud again");
        awaitLevel(1);
        host.obey("param_set 0 gain 0");
        // The page may still be redrawing for the new board, and a click can then miss.
        eventually(() -> {
            page.click(".pads:not(.songs) button[aria-pressed]");
            assertThat(JACK.probe().level()).isEqualTo(1);
        });
        eventually(() -> {
            page.click(".pads .tap");
            assertThat(status("transport").getAsJsonObject().get("bpm").getAsFloat())
                    .isNotEqualTo(120);
        });
        host.obey("add " + TestPlugins.uri("octave") + " 9", "connect effect_9:out meter:midi");
        page.click(".pads .panic");
        eventually(() -> assertThat(JACK.probe().receivedMidi())
                .anyMatch(event -> event.bytes().equals("bf 7b 00")));
    }

    @Test
    void aFileIsChosenAndAThousandControlsAreSearched() throws Exception {
        Files.createDirectories(folder.resolve("media/drums"));
        assertThat(new ProcessBuilder(
                                "sox",
                                "-n",
                                "-r",
                                "48000",
                                "-b",
                                "16",
                                "-D",
                                "media/drums/dc.wav",
                                "trim",
                                "0",
                                "30",
                                "dcshift",
                                "0.5")
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
        port = Launched.freePort();
        start("--web", port, "--boards", "boards", "--media", "media");
        host.obey(
                "add urn:pedalhost:test:sampler 0",
                "connect effect_0:out meter:in_1",
                "add http://lsp-plug.in/plugins/lv2/sc_mb_dyna_processor_ms 1");
        page.open(port, "cables", DESKTOP, 900);
        page.click("[data-instance='0'] .title");
        page.click("option[value$='dc.wav']");
        eventually(() -> {
            page.click(labelled("C4"));
            assertThat(JACK.probe().level()).isEqualTo(0.5f);
        });
        page.click("[data-instance='1'] .title");
        page.click(labelled("Search the controls"));
        assertThat(page.count(".control")).isBetween(1, 40);
        page.type("output gain");
        page.drag(knob("g_out"), 0, 300);
        eventually(() -> assertThat(host.send("param_get 1 g_out")).isEqualTo("resp 0 0.0000"));
    }

    @Test
    void itAsksForTheTokenAndComesBackByItself() throws IOException {
        Files.writeString(folder.resolve("token"), "open sesame");
        writeBoard("boards/One", through("gain"));
        serve("--token-file", "token");
        page.open(port, "cables", DESKTOP, 900);
        page.click(labelled("Token"));
        page.type("open sesame", Keys.ENTER);
        page.awaitText("New board");
        host.process.destroy();
        page.awaitText("Cut off from the host");
        host.exitStatus();
        serve("--token-file", "token", "--board", "boards/One");
        page.click(".pedal .title");
        page.drag(knob("gain"), 0, -50);
        awaitLevel(0.75f);
        assertThat(page.count(".banner")).isZero();
    }
}

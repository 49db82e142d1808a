package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pedalhost.client.HostClient;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests real plugins' windows on a virtual screen. */
class WindowTest extends ProgramFixture {
    private static Screen screen;

    @BeforeAll
    static void openScreen() throws IOException {
        screen = new Screen();
    }

    @AfterAll
    static void closeScreen() {
        screen.close();
    }

    private Map<String, String> onScreen() {
        return Map.of("DISPLAY", screen.display, "HOME", folder.toString(), "XDG_CONFIG_HOME", folder.toString());
    }

    private void awaitValue(String symbol, String value) {
        eventually(() -> assertThat(host.send("param_get 0 " + symbol)).isEqualTo("resp 0 " + value));
    }

    private boolean isOpen() {
        return host.ask("instance_info 0").getAsJsonObject().get("window_open").getAsBoolean();
    }

    @ParameterizedTest
    @CsvSource({
        "urn:zamaudio:ZamComp, 0.05, 0.55, att",
        "clap:ZamComp, 0.05, 0.55, attack",
        "http://lsp-plug.in/plugins/lv2/compressor_mono, 0.973, 0.225, g_in",
        "http://guitarix.sourceforge.net/plugins/gx_scream_#_scream_, 0.5, 0.42, SCREAM",
        "http://calf.sourceforge.net/plugins/Reverb, 0.288, 0.68, decay_time",
        "http://gareus.org/oss/lv2/fil4#mono, 0.065, 0.735, gain",
        "http://invadarecords.com/plugins/lv2/tube/mono, 0.125, 0.76, drive"
    })
    void aDragReachesTheFeedbackPortAndRemovalClosesTheWindow(String plugin, double x, double y, String symbol)
            throws IOException {
        int feedbackPort = Launched.freePort();
        start(onScreen(), "-f", feedbackPort).obey("add " + plugin + " 0", "show_external_ui 0", "show_external_ui 0");
        String before = host.send("param_get 0 " + symbol);
        try (HostClient feedback = HostClient.connect("127.0.0.1", feedbackPort)) {
            AtomicInteger attempts = new AtomicInteger();
            eventually(() -> {
                if (attempts.incrementAndGet() % 8 == 0) { // LSP greets a new user with a dialogue, once
                    host.obey("hide_external_ui 0", "show_external_ui 0");
                }
                screen.press(0, x, y, 0, 30);
                screen.release();
                assertThat(host.send("param_get 0 " + symbol)).isNotEqualTo(before);
            });
            eventually(() -> {
                host.obey("output_data_ready");
                assertThat(feedback.receive(Duration.ofMillis(100)).orElse(""))
                        .startsWith("param_set 0 " + symbol + " ");
            });
        }
        assertThat(screen.windowsOf(0)).hasSize(1);
        host.obey("remove 0");
        eventually(() -> assertThat(host.process.children()).isEmpty());
    }

    @Test
    void aCommandMovesTheKnob() throws IOException {
        start(onScreen()).obey("add urn:zamaudio:ZamComp 0", "show_external_ui 0", "param_set 0 att 0.1");
        Set<Integer> low = new HashSet<>();
        Set<Integer> high = new HashSet<>();
        // The knob follows the control if each value repeatedly gives its own picture of the window.
        eventually(() -> {
            low.add(pictureAt("0.1"));
            high.add(pictureAt("100"));
            int again = pictureAt("0.1");
            assertThat(low).contains(again);
            assertThat(high).contains(pictureAt("100")).doesNotContain(again);
        });
    }

    private int pictureAt(String attack) throws IOException {
        host.obey("param_set 0 att " + attack);
        JACK.probe().settle(40);
        return Arrays.hashCode(screen.picture());
    }

    @ParameterizedTest
    @CsvSource({"clients,chosen", "graph,chosen", "graph,all"})
    void valuesAtomsAndPeaksFlowBothWays(String engine, String isolation) {
        start(onScreen(), "--engine", engine, "--isolate", isolation)
                .obey(through("windowed", "param_set 0 gain 2", "show_external_ui 0"));
        awaitValue("seen_answer", "42.0000");
        awaitValue("seen_gain", "2.0000");
        awaitValue("seen_peak", "0.5000");
        host.obey("midi_map 0 gain 0 7 0 3", "connect gen:midi mod-host:midi_in");
        JACK.probe().send("b0 07 7f");
        awaitValue("seen_gain", "3.0000");
        host.obey("hide_external_ui 0");
        assertThat(isOpen()).isFalse();
        assertThat(host.process.descendants()).hasSize(isolation.equals("all") ? 1 : 0);
        host.obey("param_set 0 seen_answer 0", "show_external_ui 0");
        awaitValue("seen_answer", "42.0000");
        host.obey("param_set 0 closing 1");
        eventually(() -> assertThat(isOpen()).isFalse());
        assertThat(host.err().lines()).allMatch(line -> isolation.equals("all") && line.contains("xrun"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"KILL", "STOP"})
    void aDeadOrFrozenWindowLeavesEverySample(String signal) {
        start(onScreen()).obey(through("windowed", "show_external_ui 0"));
        float[] noise = Probe.noise(5);
        JACK.probe().play(1, noise);
        long helper = host.process.children().findFirst().orElseThrow().pid();
        Probe.Recording recording = JACK.probe().recordAround(5000, () -> {
            eventually(() -> signal(signal, helper));
            if (signal.equals("STOP")) {
                host.obey("hide_external_ui 0");
            }
            eventually(() -> assertThat(isOpen()).isFalse());
        });
        assertThat(recording.first()).isEqualTo(recording.played(noise, 0));
        eventually(() -> assertThat(host.process.children()).isEmpty());
        host.obey("show_external_ui 0");
    }

    @Test
    void anExternalWidgetOpensAndEndsWithTheHost() {
        start(onScreen(), "--engine", "graph")
                .obey("add http://gareus.org/oss/lv2/meters#VUmono 0", "show_external_ui 0");
        eventually(() -> assertThat(screen.windowsOf(0)).hasSize(1));
        host.obey("quit");
        eventually(() -> assertThat(screen.windowsOf(0)).isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://calf.sourceforge.net/plugins/Vinyl", "http://gareus.org/oss/lv2/meters#goniometer"})
    void aWindowThatNeedsItsInstanceIsolatesThePluginAndOpensAgain(String plugin) throws IOException {
        start(onScreen()).obey("add " + plugin + " 0");
        for (int round = 0; round < 2; round++) {
            host.obey("show_external_ui 0");
            eventually(() -> assertThat(screen.windowsOf(0)).hasSize(1));
            assertThat(host.process.descendants()).hasSize(1);
            host.obey("hide_external_ui 0");
            eventually(() -> assertThat(screen.windowsOf(0)).isEmpty());
        }
        assertThat(host.send("instance_info 0")).contains("\"isolation\":\"window\"", "\"faults\":0");
        host.obey("board_save b");
        assertThat(folder.resolve("b/board.txt")).content().doesNotContain("isolate");
    }

    /** Runs in its own network namespace, because the program listens on every interface. */
    @Test
    void aLadspaPluginGetsGhostesssWindow() throws IOException {
        adopt(Launched.inOwnNetwork(folder, onScreen(), "exec \"$0\" -i"));
        host.type("add ladspa:amp 0\nshow_external_ui 0\n");
        eventually(() -> assertThat(screen.windowsOf(0)).hasSize(1));
        host.type("remove 0\n");
        eventually(() -> assertThat(screen.windowsOf(0)).isEmpty());
    }

    @Test
    void eachRefusalGivesItsReason() {
        start(Map.of("DISPLAY", "")).obey("add urn:zamaudio:ZamComp 0", "add " + TestPlugins.uri("gain") + " 1");
        assertThat(refusalOf("show_external_ui 0")).contains("-404", "no display");
        assertThat(refusalOf("show_external_ui 1")).contains("-404", "has none");
        start(Map.of("DISPLAY", ":4711"), "--name", "b")
                .obey("add urn:zamaudio:ZamComp 0", "add http://calf.sourceforge.net/plugins/Analyzer 1");
        assertThat(refusalOf("show_external_ui 0")).contains("-404", ":4711 cannot be opened");
        assertThat(refusalOf("show_external_ui 1")).contains("-404", ":4711 cannot be opened");
    }

    /**
     * Runs the host in its own network namespace, because DSSI user interfaces listen on every interface. The feedback
     * is therefore written to a file.
     */
    private void startInOwnNetwork() {
        String script = """
                (until exec 3<>/dev/tcp/127.0.0.1/5556; do sleep 0.1; done; printf 'subscribe\\0' >&3; cat <&3 >feedback) 2>/dev/null &
                exec "$0" -i -f 5556
                """;
        adopt(Launched.inOwnNetwork(folder, onScreen(), script));
        awaitFeedback("resp 0");
    }

    @Test
    void dssiProgramsTalkOverOsc() throws IOException {
        startInOwnNetwork();
        host.type("add dssi:xsynth-dssi 0\nconnect effect_0:output meter:in_1\nshow_external_ui 0\n");
        awaitFeedback("window 0 1");
        eventually(() -> screen.press(0, 0.745, 0.95, 0, 0));
        eventually(() -> assertThat(JACK.probe().level()).isNotZero());
        screen.release();
        screen.press(0, 0.3, 0.388, 0, 0);
        screen.release();
        awaitFeedback("preset_load 0 program:0:");
        awaitFeedback("param_set 0 ");
        host.type("remove 0\n");
        eventually(() -> assertThat(screen.windowsOf(0)).isEmpty());
    }

    @Test
    void aDssiProgramConfiguresItsPlugin() throws IOException {
        assumeTrue(
                Files.isDirectory(Path.of("/usr/lib/dssi/fluidsynth-dssi")),
                "Debian 13's fluidsynth-dssi has no window");
        startInOwnNetwork();
        host.type("add dssi:fluidsynth-dssi 1\nconfigure 1 load " + FormatsTest.SOUND_FONT + "\nshow_external_ui 1\n");
        awaitFeedback("window 1 1");
        eventually(() -> {
            screen.press(1, 0.685, 0.616, -30, 0);
            screen.release();
            assertThat(folder.resolve("feedback")).content(UTF_8).contains("configure 1 GLOBAL:gain ");
        });
        host.type("quit\n");
        eventually(() -> assertThat(screen.windowsOf(1)).isEmpty());
    }

    private void awaitFeedback(String text) {
        eventually(() -> assertThat(folder.resolve("feedback")).content(UTF_8).contains(text));
    }
}

package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.client.HostClient;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Manual;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ProgramTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String GAIN = TestPlugins.uri("gain");
    private static final Map<String, String> NO_SERVER = Map.of("JACK_DEFAULT_SERVER", JackRig.SERVER + "-b");

    @TempDir
    Path folder;

    private void assertFails(String text, Map<String, String> environment, Object... arguments) throws IOException {
        try (Launched launched = new Launched(folder, environment, Launched.command(arguments))) {
            launched.assertFailedWith(text);
        }
    }

    @Test
    void printsItsVersionAndUsage() throws IOException {
        try (Launched version = Launched.run(folder, "-V");
                Launched help = Launched.run(folder, "--help")) {
            assertThat(version.out()).matches("pedalhost version: \\d+\\.\\d+\\.\\d+\n");
            assertThat(help.out())
                    .contains("--socket-port", "--feedback-port", "--nofork", "--verbose", "--interactive");
            assertThat(version.exitStatus() + help.exitStatus()).isZero();
        }
    }

    @Test
    void saysInOneSentenceWhatIsWrongInTheForegroundAndTheBackground() throws IOException {
        Files.writeString(folder.resolve("liblilv-0.so.0"), "no library");
        Files.writeString(folder.resolve("comma.txt"), "\nparam_set 0 gain 1,5");
        Files.writeString(folder.resolve("missing.txt"), "add urn:none 0");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            for (String mode : List.of("-n", "-f0")) {
                assertFails("no JACK server is running; start one, or add --jack auto", NO_SERVER, mode, "-p0");
                assertFails("it is in use; stop the program", Map.of(), mode, "-p", taken.getLocalPort());
            }
        }
        assertFails("install it (on Debian: liblilv-0-0)", Map.of("LD_LIBRARY_PATH", folder.toString()), "-n", "-p0");
        assertFails("comma.txt:2: '1,5' has a decimal comma", Map.of(), "-n", "-p0", "--board", "comma.txt");
        assertFails("missing.txt:1: there is no plugin urn:none", Map.of(), "-n", "-p0", "--board", "missing.txt");
        assertFails("'many' is no port number", Map.of(), "-p", "many");
        assertFails("add --token-file FILE, or --no-auth", Map.of(), "-n", "--bind", "192.0.2.1");
        assertFails("there is no command 'rendre'", Map.of(), "rendre");
    }

    @Test
    @Tag("alone") // every host that goes to the background writes /tmp/mod-host.pid
    void goesToTheBackgroundOnceItListensOnLoopbackAndLetsGoOfPipes() throws Exception {
        int port = Launched.freePort();
        ProcessBuilder builder =
                new ProcessBuilder(Launched.command("-p " + port, "--self-test")).redirectErrorStream(true);
        builder.environment().put("JACK_DEFAULT_SERVER", JackRig.SERVER);
        Process launcher = builder.start();
        String said = new String(launcher.getInputStream().readAllBytes(), UTF_8);
        Matcher pid = Pattern.compile("Forking... child PID: (\\d+)\nmod-host ready!\n")
                .matcher(said);
        assertThat(pid.find()).as(said).isTrue();
        ProcessHandle host = ProcessHandle.of(Long.parseLong(pid.group(1))).orElseThrow();
        try (HostClient client = HostClient.connect("127.0.0.1", port)) {
            assertThat(launcher.waitFor()).isZero();
            assertThat(said).contains("ignoring what it does not know: --self-test");
            assertThat(Path.of("/tmp/mod-host.pid")).hasContent(pid.group(1));
            assertThat(Files.readString(Path.of("/proc/net/tcp")))
                    .contains(String.format("0100007F:%04X 00000000:0000 0A", port));
            assertThat(client.send("cpu_load")).startsWith("resp 0");
        } finally {
            host.destroy();
        }
        eventually(() -> assertThat(Path.of("/tmp/mod-host.pid")).doesNotExist());
        eventually(() -> assertThat(JACK.probe().hasPort("mod-host:midi_in")).isFalse());
    }

    @ParameterizedTest
    @ValueSource(strings = {"C", "de_DE.UTF-8"})
    void playsAndSavesWithNonAsciiPathsInAnyLocale(String locale) throws IOException {
        Path home = Files.createDirectory(folder.resolve("Bühne 日本"));
        Path bundle = Files.createDirectory(home.resolve("größer.lv2"));
        for (String file : List.of("manifest.ttl", "plugin.so")) {
            Files.copy(TestPlugins.WORKING.resolve("gain.lv2").resolve(file), bundle.resolve(file));
        }
        Files.writeString(
                home.resolve("ä.txt"),
                "add " + GAIN
                        + " 0\nparam_set 0 gain 0.5\nconnect gen:out_1 effect_0:in\nconnect effect_0:out meter:in_1\n"
                        + "connect unplugged:out effect_0:in");
        try (Launched host =
                Launched.host(home, Map.of("LC_ALL", locale, "LV2_PATH", home.toString()), "--board", "ä.txt")) {
            JACK.probe().play(1, 0.5f);
            assertThat(JACK.probe().level()).isEqualTo(0.25f);
            assertThat(host.err()).contains("ä.txt:5: there is no port unplugged:out");
            host.obey(
                    "preset_save 0 Süß ö.lv2 ü.ttl",
                    "param_set 0 gain 2",
                    "preset_load 0 \"file://" + home + "/ö.lv2/ü.ttl\"");
            assertThat(host.send("param_get 0 gain")).isEqualTo("resp 0 0.5000");
            assertThat(home.resolve("ö.lv2/ü.ttl")).content(UTF_8).contains("\"Süß\"");
        }
    }

    @Test
    void startsAPrivateServerThatPlaysTheDemoAndEndsWithIt() throws Exception {
        Path demo = Launched.DIST.resolve("share/demo-board.txt");
        List<ProcessHandle> servers;
        try (Launched host = Launched.host(folder, NO_SERVER, "--jack", "auto", "--board", demo, "-f", "0");
                HostClient listener = HostClient.connect("127.0.0.1", host.port)) {
            servers = host.process.children().toList();
            assertThat(host.err()).contains("started a private JACK server");
            assertThat(host.send("connection_list")).doesNotContain("system:capture");
            host.obey("monitor_audio_levels mod-monitor:out_1 1");
            listener.send("subscribe");
            eventually(() -> assertThat(listener.receive(Duration.ofSeconds(1)).orElseThrow())
                    .matches("audio_monitor 0 0\\.0[0-4]\\d+"));
        }
        assertThat(servers).hasSize(1);
        servers.get(0).onExit().get(20, TimeUnit.SECONDS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void twoHostsShareAServerUnderTheirOwnNames(String engine) throws IOException {
        try (Launched first = Launched.host(folder, Map.of(), "--engine", engine, "--jack", "auto");
                Launched second =
                        Launched.host(folder, Map.of(), "--engine", engine, "--name", "bass", "--no-monitor")) {
            assertThat(first.err()).contains("using the running JACK server");
            first.obey("add " + GAIN + " 0", "connect gen:out_1 effect_0:in", "connect effect_0:out meter:in_1");
            second.obey("add " + GAIN + " 0 \"Bäss boost\"", "param_set 0 gain 2", "connect gen:out_1 effect_0:in");
            first.obey("wait_audio_cycle");
            second.obey("wait_audio_cycle");
            JACK.probe().setConnected("bass-effect_0:out", "meter:in_2", true);
            JACK.probe().play(1, 0.25f);
            eventually(() -> assertThat(JACK.probe().record(10).second()).containsOnly(0.5f));
            assertThat(JACK.probe().level()).isEqualTo(0.25f);
            assertThat(JACK.tool("jack_lsp")).contains("bass-mod-host:midi_in").doesNotContain("bass-mod-monitor");
            assertThat(JACK.tool("jack_property", "-l")).contains("Bäss boost");
            second.obey("save bass.txt");
            assertThat(folder.resolve("bass.txt"))
                    .content()
                    .contains("connect effect_0:out meter:in_2")
                    .doesNotContain("meter:in_1");
        }
    }

    @Test
    void aCopyOfTheDistributionRunsThroughALinkAndFindsLicenceKeys() throws Exception {
        Path copy = folder.resolve("moved here");
        assertThat(new ProcessBuilder("cp", "-r", Launched.DIST.toString(), copy.toString())
                        .start()
                        .waitFor())
                .isZero();
        Path link = Files.createSymbolicLink(folder.resolve("host"), copy.resolve("bin/pedalhost"));
        byte[] hash = MessageDigest.getInstance("SHA-1")
                .digest(TestPlugins.uri("extras").getBytes(UTF_8));
        Files.writeString(folder.resolve(HexFormat.of().formatHex(hash)), "The licensee");
        try (Launched host =
                new Launched(folder, Map.of("MOD_KEYS_PATH", folder + "/"), List.of(link.toString(), "-i", "-p0"))) {
            host.type("add " + TestPlugins.uri("extras") + " 4\nlicensee 4\nquit\n");
            assertThat(host.exitStatus()).isZero();
            assertThat(host.out()).contains("licensee 4\nThe licensee\0");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void theReferencesExamplesRun(String engine) throws IOException {
        try (Launched host = Launched.host(
                folder,
                Map.of(),
                "--engine",
                engine,
                "--control-chain",
                "none",
                "--boards",
                "boards",
                "--media",
                "media")) {
            for (Command command : Language.commands()) {
                host.obey("remove -1");
                Manual.EXAMPLE_BOARD.forEach(host::obey);
                try (HostClient client = HostClient.connect("127.0.0.1", host.port)) {
                    for (Command.Example example : command.examples()) {
                        String pattern = Pattern.quote(example.reply()).replace("...", "\\E.+\\Q");
                        assertThat(client.send(example.command()))
                                .as(example.command())
                                .matches("(?s)" + pattern);
                    }
                }
            }
            assertThat(host.exitStatus()).as("after quit, the last example").isZero();
        }
    }
}

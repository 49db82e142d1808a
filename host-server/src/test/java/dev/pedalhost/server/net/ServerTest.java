package dev.pedalhost.server.net;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.client.HostClient;
import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import dev.pedalhost.server.command.Dispatcher;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(60)
class ServerTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String LOOPBACK = "127.0.0.1";
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final List<AutoCloseable> opened = new ArrayList<>();
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private Host host;
    private Server server;

    private void start(String token) {
        host = Host.open(
                HostOptions.on(new PluginPaths(Map.of("LV2", List.of(TestPlugins.WORKING)))),
                JackOptions.on(JackRig.SERVER, EngineKind.CLIENTS),
                (event, requester) -> {
                    if (event instanceof HostEvent.Warning warning) {
                        warnings.add(warning.text());
                    }
                });
        server = new Server(new ServerOptions(InetAddress.getLoopbackAddress(), 0, 0, token, null, null));
        server.serve(new Dispatcher(HostService.of(host), "test", UserFolders.usual()), host.events()::warn, () -> {});
        host.rack().add(TestPlugins.uri("gain"), 0, "", true);
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
        server.close();
        host.close();
    }

    private HostClient client(int port) throws IOException {
        HostClient client = HostClient.connect(LOOPBACK, port);
        opened.add(client);
        return client;
    }

    private Socket socket(int port, String text) throws IOException {
        Socket socket = new Socket(LOOPBACK, port);
        opened.add(socket);
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }

    private static String rest(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    private static String next(Socket socket, int bytes) throws IOException {
        return new String(socket.getInputStream().readNBytes(bytes), UTF_8);
    }

    @Test
    void aSlowAddHoldsUpNeitherOtherClientsNorAFootswitch() throws Exception {
        start(null);
        host.connections().connect("gen:midi", Patchbay.MIDI_IN);
        Path gate = Files.createFile(
                Path.of("/tmp/pedalhost-gate-" + ProcessHandle.current().pid()));
        Socket slow =
                socket(server.controlPort(), "add " + TestPlugins.uri("slow-start") + " 1\0param_get 1 :bypass\0");
        try {
            eventually(() -> assertThat(gate).isNotEmptyFile());
            HostClient other = client(server.controlPort());
            HostClient feedback = client(server.feedbackPort());
            assertThat(feedback.send("param_set 0 gain 2")).isEqualTo("resp 0");
            assertThat(other.send("midi_map 0 :bypass 0 80 0 1")).isEqualTo("resp 1");
            JACK.probe().send("b0 50 00");
            assertThat(feedback.receive(TIMEOUT)).contains("param_set 0 :bypass 1.000000");
            assertThat(slow.getInputStream().available()).isZero();
        } finally {
            Files.delete(gate);
        }
        assertThat(next(slow, 21)).isEqualTo("resp 1\0resp 0 0.0000\0");
    }

    @Test
    void subscribersHearOneAnotherButNotThemselves() throws IOException {
        start(null);
        HostClient first = client(server.controlPort());
        HostClient second = client(server.feedbackPort());
        assertThat(List.of(first.send("subscribe"), second.send("subscribe"))).containsOnly("resp 0");
        assertThat(first.send("param_set 0 gain 2")).isEqualTo("resp 0");
        assertThat(nextChange(second)).isEqualTo("param_set 0 gain 2.000000");
        assertThat(second.send("param_set 0 gain 3")).isEqualTo("resp 0");
        assertThat(nextChange(first)).isEqualTo("param_set 0 gain 3.000000");
    }

    private static String nextChange(HostClient client) throws IOException {
        String message = client.receive(TIMEOUT).orElseThrow();
        return message.startsWith("xrun") ? nextChange(client) : message;
    }

    @Test
    void aSubscriberThatNeverReadsStallsNobodyAndIsToldLater() throws IOException {
        start(null);
        HostClient deaf = client(server.feedbackPort());
        deaf.send("subscribe");
        HostClient other = client(server.controlPort());
        for (int i = 0; i < 400; i++) {
            host.events().report(new HostEvent.PluginLog(0, 1, "x".repeat(100_000)));
            assertThat(other.send("param_get 0 gain")).isEqualTo("resp 0 1.0000");
        }
        eventually(() -> assertThat(deaf.receive(TIMEOUT).orElseThrow()).startsWith("dropped "));
    }

    @Test
    void aBurstIsAnsweredInOrderEvenIfItIsReadOnlyAfterwards() throws IOException {
        start(null);
        int count = 50_000;
        Socket socket =
                socket(server.controlPort(), "wait_audio_cycle\0" + "param_get 0 gain\0".repeat(count) + "nonsense");
        socket.shutdownOutput();
        assertThat(rest(socket)).isEqualTo("resp 0\0" + "resp 0 1.0000\0".repeat(count) + "not found\0");
    }

    @Test
    void aClientMayMixUnterminatedCommandsWithOthers() throws IOException {
        start(null);
        Socket socket = socket(server.controlPort(), "param_set 0 gain 2 \0param_get 0 gain");
        assertThat(next(socket, 21)).isEqualTo("resp 0\0resp 0 2.0000\0");
    }

    @Test
    void aWebPageCannotSendCommands() throws IOException {
        start(null);
        assertThat(rest(socket(server.controlPort(), "POST / HTTP/1.1\r\nHost: a\r\n\r\nremove 0\n")))
                .isEmpty();
        assertThat(rest(socket(server.feedbackPort(), "POST / HTTP/1.1\r\n\r\n\0remove 0\0")))
                .isEmpty();
        assertThat(client(server.controlPort()).send("param_get 0 gain")).isEqualTo("resp 0 1.0000");
    }

    @Test
    void theTokenComesFirstOnBothPorts() throws IOException {
        start("open sesame");
        for (int port : List.of(server.controlPort(), server.feedbackPort())) {
            assertThat(rest(socket(port, "remove 0\0auth \"open sesame\"\0remove 0\0")))
                    .isEqualTo("resp -902\0");
            assertThat(rest(socket(port, "auth open\0remove 0\0"))).isEqualTo("resp -902\0");
            HostClient client = client(port);
            assertThat(client.send(HostClient.command("auth", "open sesame"))).isEqualTo("resp 0");
            assertThat(client.send("param_get 0 gain")).isEqualTo("resp 0 1.0000");
        }
    }

    @Test
    void noFeedbackGoesOutBeforeTheToken() throws IOException {
        start("secret");
        Socket stranger = socket(server.feedbackPort(), "");
        HostClient known = client(server.feedbackPort());
        known.send("auth secret");
        host.events().report(new HostEvent.ProgramChange(0, 1));
        assertThat(known.receive(TIMEOUT)).contains("midi_program_change 1 0");
        stranger.shutdownOutput();
        assertThat(rest(stranger)).isEmpty();
    }

    @Test
    void aCommandPastTheLimitIsRefused() throws IOException {
        start(null);
        assertThat(rest(socket(server.controlPort(), "\0" + "x".repeat(Language.MAX_COMMAND_BYTES + 1))))
                .isEqualTo("resp -901\0");
        assertThat(warnings).anyMatch(text -> text.contains("4 MiB"));
    }

    @Test
    void aConnectionPastTheLimitIsRefusedUntilAnotherLeaves() throws Exception {
        start(null);
        for (int i = 0; i < Server.MAX_CONNECTIONS; i++) {
            assertThat(client(server.controlPort()).send("cpu_load")).startsWith("resp 0");
        }
        assertThat(rest(socket(server.controlPort(), ""))).isEqualTo("resp -901\0");
        opened.get(0).close();
        eventually(
                () -> assertThat(client(server.controlPort()).send("cpu_load")).startsWith("resp 0"));
    }

    @Test
    void aClientThatNeverReadsItsRepliesIsCutOff() throws IOException {
        start(null);
        socket(server.controlPort(), "help\0".repeat(12_000));
        eventually(() -> assertThat(warnings).anyMatch(text -> text.contains("16 MiB of replies unread")));
        assertThat(client(server.controlPort()).send("cpu_load")).startsWith("resp 0");
    }
}

package dev.pedalhost.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tests who may connect to the web port, and which files its clients may name. */
class WebGuardTest extends ProgramFixture {
    private static final String UPGRADE =
            "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n";

    private final int port = Launched.freePort();
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private WebSocket socket;

    private void serve(Object... flags) {
        start(Stream.concat(Stream.of("--web", port, "--boards", "boards", "--media", "media"), Stream.of(flags))
                .toArray());
    }

    private String headOf(String request, String headers) throws IOException {
        try (Socket plain = new Socket("127.0.0.1", port)) {
            plain.getOutputStream()
                    .write((request + " HTTP/1.1\r\n" + headers.replace("PORT", String.valueOf(port)) + "\r\n")
                            .getBytes(UTF_8));
            return new BufferedReader(new InputStreamReader(plain.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .collect(Collectors.joining("\n"));
        }
    }

    private void connect() {
        WebSocket.Listener listener = new WebSocket.Listener() {
            @Override
            public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
                if (!text.toString().startsWith("xrun ")) {
                    heard.add(text.toString());
                }
                return WebSocket.Listener.super.onText(from, text, last);
            }
        };
        socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create("ws://127.0.0.1:" + port + "/ws"), listener)
                .join();
    }

    private String send(String command) throws InterruptedException {
        socket.sendText(command, true).join();
        return heard.poll(20, TimeUnit.SECONDS);
    }

    @Test
    void otherSitesAndNamesGet403() throws IOException {
        serve("--web-name", "Pedal.lan");
        assertThat(host.err()).contains("http://127.0.0.1:" + port + "/");
        for (String own : List.of("127.0.0.1:PORT", "localhost:9", "[::1]:PORT", "pedal.LAN")) {
            assertThat(headOf("GET /", "Host: " + own + "\r\n"))
                    .startsWith("HTTP/1.1 200")
                    .contains("default-src 'none'; script-src 'self';");
            assertThat(headOf("GET /ws", UPGRADE + "Host: " + own + "\r\nOrigin: http://" + own + "\r\n"))
                    .startsWith("HTTP/1.1 101");
        }
        for (String foreign : List.of(
                "",
                "Host: site.example\r\n",
                "Host: 127.0.0.1.site.example\r\n",
                "Host: 192.0.2.1\r\n",
                "Host: localhost; script-src *\r\n",
                "Host: localhost\r\nOrigin: http://site.example\r\n",
                "Host: localhost\r\nOrigin: null\r\n",
                "Host: localhost:PORT\r\nOrigin: http://localhost:1\r\n")) {
            assertThat(headOf("GET /", foreign)).as(foreign).startsWith("HTTP/1.1 403");
            assertThat(headOf("GET /ws", UPGRADE + foreign)).as(foreign).startsWith("HTTP/1.1 403");
        }
        assertThat(headOf("GET /../web/WebHandler.class", "Host: localhost\r\n"))
                .startsWith("HTTP/1.1 404");
        assertThat(headOf("POST /", "Host: localhost\r\n")).startsWith("HTTP/1.1 405");
        assertThat(headOf("GET /ws", "Host: localhost\r\n")).startsWith("HTTP/1.1 400");
    }

    @Test
    void theTokenComesFirst() throws Exception {
        Files.writeString(folder.resolve("token"), "secret");
        serve("--token-file", "token");
        connect();
        assertThat(send("quit")).isEqualTo("resp -902");
        connect();
        assertThat(send("auth secret")).isEqualTo("resp 0");
        assertThat(send("subscribe")).isEqualTo("resp 0");
        host.obey("auth secret", "add ladspa:amp 3");
        assertThat(heard.poll(20, TimeUnit.SECONDS)).isEqualTo("add ladspa:amp:amp_mono 3");
    }

    @Test
    void filesOutsideTheTwoFoldersAreRefused() throws Exception {
        serve();
        Files.createSymbolicLink(folder.resolve("media/door"), Files.createDirectory(folder.resolve("private")));
        Files.writeString(folder.resolve("private/secret.wav"), "");
        Files.writeString(folder.resolve("media/script.txt"), "board_save out");
        host.obey("add urn:pedalhost:test:sampler 0", "add dssi:fluidsynth-dssi 1");
        connect();
        String sample = "patch_set 0 urn:pedalhost:test:sampler#sample ";
        for (String command : List.of(
                "board_save out",
                "board_save boards",
                "board_save boards/../out",
                "board_save media/door/out",
                "board_save boards2",
                "board_load private",
                "save out",
                "state_save out",
                "state_tmpdir out",
                "bundle_add private",
                "preset_save 0 A out a.ttl",
                "load private/secret.wav",
                "load media/script.txt",
                "preset_load 0 file://" + folder + "/private/secret.wav",
                "preset_show file:///etc/passwd",
                sample + "/etc/passwd",
                sample + "media/door/secret.wav",
                "configure 1 load private/secret.wav",
                "configure 1 load ../x.sf2",
                "configure 1 DSSI:PROJECT_DIRECTORY private")) {
            assertThat(send(command)).as(command).isEqualTo("resp -902");
            assertThat(send("last_error")).as(command).contains("is outside");
        }
        assertThat(send("multi_add 1 ladspa:/usr/lib/ladspa/amp.so 2")).isEqualTo("resp -902");
        assertThat(send("save media/script.txt")).isEqualTo("resp -902");
        assertThat(send("media_list")).contains("script.txt").doesNotContain("secret");
        assertThat(send("board_save boards/mine")).isEqualTo("resp 0");
        assertThat(send("board_list")).containsPattern("\"name\":\"mine\".*\"current\":true");
        assertThat(folder).isDirectoryNotContaining("glob:**/{out,boards2}");
        assertThat(folder.resolve("private").toFile().list()).containsExactly("secret.wav");
    }

    @Test
    void withoutTheFlagNoneOfItIsLoaded() throws IOException {
        start(Map.of("PEDALHOST_JAVA_OPTIONS", "-Xlog:class+load:file=classes.txt"))
                .obey(through("gain", "quit"));
        host.exitStatus();
        assertThat(Files.readString(folder.resolve("classes.txt")))
                .contains("server.net.CommandHandler")
                .doesNotContain("pedalhost.server.web.", "netty.handler.");
    }
}

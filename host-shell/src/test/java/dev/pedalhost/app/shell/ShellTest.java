package dev.pedalhost.app.shell;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.app.cli.Launched;
import dev.pedalhost.client.HostClient;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ShellTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String GAIN = TestPlugins.uri("gain");

    @TempDir
    Path folder;

    private String tmux(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "tmux", "-u", "-f", "/dev/null", "-S", folder.resolve("tmux").toString()));
        command.addAll(List.of(arguments));
        Map<String, String> environment = Map.of(
                "XDG_STATE_HOME", folder.toString(), "LV2_PATH", TestPlugins.WORKING.toString(), "LC_ALL", "C.UTF-8");
        try (Launched tmux = new Launched(folder, environment, command)) {
            tmux.exitStatus();
            return tmux.out();
        }
    }

    private void open(Object... arguments) throws IOException {
        tmux(Stream.concat(
                        Stream.of("new-session", "-d", "-x", "150", "-y", "60"), Launched.command(arguments).stream())
                .toArray(String[]::new));
        awaitScreen("pedalhost>");
    }

    private void press(String keys, String expected) throws IOException {
        tmux("send-keys", "-l", keys);
        awaitScreen(expected);
    }

    private void awaitScreen(String text) {
        eventually(() ->
                assertThat(tmux("capture-pane", "-p").replaceAll(" +", " ")).contains(text));
    }

    private void leave() throws IOException {
        tmux("send-keys", "C-u", "C-d");
        eventually(() -> assertThat(tmux("list-sessions")).isEmpty());
    }

    @AfterEach
    void closeTerminal() throws IOException {
        tmux("kill-server");
    }

    @Test
    void completesExplainsAndRemembersWhileTheSocketsAreServed() throws IOException {
        Files.createDirectory(folder.resolve("my presets"));
        int port = Launched.freePort();
        open("-i", "-p", port);
        press("ad\turn:pedalhost:test:ga\t\t\n", "add " + GAIN + " 0\nresp 0");
        press("param_s\t\tga\t\t", "param_set INSTANCE SYMBOL VALUE");
        press("0.5\n", "param_set 0 gain 0.5\nresp 0");
        press("connect gen:out_1 effect_0:i\t\n", "effect_0:in\nresp 0");
        press("param_set 0 gian 1\n", "instance 0 has no control 'gian'; did you mean 'gain'?");
        press("preset_save 0 Soft my\tp.lv2\" p.ttl\n", "\"my presets/p.lv2\" p.ttl\nresp 0");
        press("bundle_add \"my presets/p.lv2\"\npreset_load 0 f\t\n", "p.lv2/p.ttl\nresp 0");
        press("instance_info 0\n", "gain gain control input 0.5 -4 4 1");
        press("help bypass\n", "Example: bypass 0 1");
        press("top\n", "INSTANCE NAME SHARE MEDIAN US");
        press("q", "pedalhost> top");
        try (HostClient client = HostClient.connect("127.0.0.1", port)) {
            assertThat(client.send("param_get 0 gain")).isEqualTo("resp 0 0.5000");
        }
        leave();
        open("-i", "-p", port);
        tmux("send-keys", "Up", "Up");
        awaitScreen("pedalhost> help bypass");
        leave();
    }

    @Test
    void attachesToARunningHostAndLeavesItRunning() throws IOException {
        Files.writeString(folder.resolve("token"), "\uFEFFsecret\r\n");
        try (Launched host = Launched.host(
                        folder, Map.of("LV2_PATH", TestPlugins.WORKING.toString()), "--token-file", "token");
                Launched stranger = Launched.run(folder, "shell", ":" + host.port)) {
            stranger.assertFailedWith("it may need --token-file");
            open("shell", "localhost:" + host.port, "--token-file", "token");
            press("add Gain 7\n", GAIN + " (Gain)");
            press("add " + GAIN + " 7\nplugin_list gain\n", "Gain " + GAIN);
            tmux("send-keys", "-l", "exit\n");
            eventually(() -> assertThat(tmux("list-sessions")).isEmpty());
            host.obey("auth secret", "param_get 7 gain");
        }
    }

    @Test
    void overPipesItSpeaksAsModHostDoes() throws IOException {
        try (Launched host = new Launched(folder, Map.of(), Launched.command("-i", "-n", "-p0"))) {
            eventually(() -> assertThat(host.out()).isEqualTo("mod-host> "));
            host.type("add " + GAIN + " 0\r\nparam_get 0 gian\n");
            host.process.getOutputStream().close();
            assertThat(host.exitStatus()).isZero();
            assertThat(host.out())
                    .isEqualTo("mod-host> add " + GAIN
                            + " 0\nresp 0\0\nmod-host> param_get 0 gian\nresp -103\0\nmod-host> ");
            assertThat(host.err()).contains("did you mean 'gain'?");
        }
    }
}

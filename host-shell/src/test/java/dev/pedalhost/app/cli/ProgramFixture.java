package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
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
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The base class of tests that drive the real program. The probe plays a constant 0.25 at {@code gen:out_1}. */
@Timeout(180)
abstract class ProgramFixture {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    @TempDir
    Path folder;

    Launched host;
    private final List<Launched> started = new ArrayList<>();

    Launched start(Object... flags) {
        return start(Map.of(), flags);
    }

    Launched start(Map<String, String> environment, Object... flags) {
        JACK.probe().play(1, 0.25f);
        return adopt(Launched.host(folder, environment, flags));
    }

    Launched adopt(Launched launched) {
        started.add(launched);
        host = launched;
        return launched;
    }

    @AfterEach
    void stopHosts() throws IOException {
        while (!started.isEmpty()) {
            started.remove(0).close();
        }
    }

    /**
     * Returns the commands that add a test plugin as instance 0 and connect it between the probe's first output and
     * first input, followed by {@code more}.
     */
    static String[] through(String plugin, String... more) {
        return Stream.concat(
                        Stream.of(
                                "add " + TestPlugins.uri(plugin) + " 0",
                                "connect gen:out_1 effect_0:in",
                                "connect effect_0:out meter:in_1"),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    void writeBoard(String name, String... lines) throws IOException {
        Files.write(Files.createDirectories(folder.resolve(name)).resolve("board.txt"), List.of(lines));
    }

    static void awaitLevel(float level) {
        eventually(() -> assertThat(JACK.probe().level()).isEqualTo(level));
    }

    String refusalOf(String command) {
        assertThat(host.send(command)).startsWith("resp -");
        return host.send("last_error");
    }

    JsonElement status(String key) {
        return host.ask("status").getAsJsonObject().get(key);
    }

    static void signal(String name, long pid) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid)
                        .start()
                        .waitFor())
                .isZero();
    }
}

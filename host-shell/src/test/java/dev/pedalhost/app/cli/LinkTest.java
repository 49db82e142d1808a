package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.JackRig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests Ableton Link against LinkHut. Both run in a private network namespace, because Link multicasts. */
@Timeout(120)
class LinkTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String IN_NAMESPACE = """
            mkfifo keys
            LinkHut <>keys >hut.log 2>&1 &
            "$0" -i -p0 --link
            echo q >keys
            wait
            """;

    @TempDir
    Path folder;

    private void press(String keys) throws IOException {
        Files.writeString(folder.resolve("keys"), keys);
    }

    private void awaitStatus(Launched host, String text) {
        eventually(() -> {
            int before = host.out().length();
            host.type("status\n");
            eventually(() -> assertThat(host.out().substring(before)).contains("\"instances\""));
            assertThat(host.out().substring(before)).contains(text);
        });
    }

    private void awaitHut(String pattern) {
        eventually(() -> assertThat(Files.readString(folder.resolve("hut.log"))).containsPattern(pattern));
    }

    @Test
    void tempoAndPlayPassBothWays() throws IOException {
        try (Launched host = Launched.inOwnNetwork(folder, Map.of(), IN_NAMESPACE)) {
            try {
                host.type("transport_sync link\n");
                awaitStatus(host, "\"sync\":\"link\"");
                press("as");
                awaitHut("yes +\\| 1 ");
                host.type("set_bpm 99\n");
                awaitHut("99\\.00");
                press("e ");
                awaitStatus(host, "\"rolling\":true,\"beats_per_bar\":4.0,\"bpm\":100.0");
                host.type("transport 0 4 87\n");
                awaitHut("stopped.*87\\.00");
                host.type("feature_enable link 0\n");
                awaitStatus(host, "\"sync\":\"none\"");
            } finally {
                host.type("quit\n");
                host.exitStatus();
            }
        }
    }
}

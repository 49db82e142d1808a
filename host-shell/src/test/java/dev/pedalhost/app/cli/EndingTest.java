package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.TestPlugins;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests a host that is told to end while it cannot shut down within its time limit. */
class EndingTest extends ProgramFixture {
    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void anEndInTheMiddleOfALoadBlamesNoPluginAndHoldsUpNoOtherClient(String engine) throws Exception {
        start("--engine", engine, "--state-dir", "state");
        host.obey(through("gain"));
        Path gate = Files.createFile(Path.of("/tmp/pedalhost-gate-" + host.process.pid()));
        try (Socket socket = new Socket("127.0.0.1", host.port)) {
            socket.getOutputStream().write(("add " + TestPlugins.uri("slow-start") + " 1\0").getBytes(UTF_8));
            eventually(() -> assertThat(gate).isNotEmptyFile());
            stopHosts();
        } finally {
            Files.delete(gate);
        }
        // The audio must go on. This server would stall for 50 s if a client had exited while still active.
        awaitLevel(0);
        assertThat(start("--engine", engine, "--state-dir", "state").err()).doesNotContain("runs isolated");
    }
}

package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Tests that JACK ports exist by the time that mod-host's clients count on them. */
class PortsFirstTest extends ProgramFixture {
    @Test
    void theControlPortOpensLastAndAddAnswersOnceItsPortsCanBeConnected() throws IOException {
        int port = Launched.freePort();
        int feedback = Launched.freePort();
        adopt(new Launched(folder, Map.of(), Launched.command("-n", "-p", port, "-f", feedback, "--engine", "graph")));
        eventually(() -> new Socket("127.0.0.1", port).close());
        assertThat(JACK.probe().hasPort("mod-monitor:out_2")).isTrue();
        new Socket("127.0.0.1", feedback).close();

        host.port = port;
        for (int number = 0; number < 20; number++) {
            host.obey("add " + TestPlugins.uri("gain") + " " + number);
            JACK.probe().setConnected("effect_" + number + ":out", "meter:in_1", true);
        }
    }
}

package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Tests {@code --pipeline} and its command in the real program. */
class PipelineCommandTest extends ProgramFixture {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";

    private void awaitNoiseDelayedBy(int frames) {
        float[] noise = Probe.noise(1);
        JACK.probe().play(1, noise);
        eventually(() -> {
            Probe.Recording recording = JACK.probe().record(1000);
            assertThat(recording.first()).isEqualTo(recording.played(noise, frames));
        });
        assertThat(status("latency").getAsInt()).isEqualTo(frames);
    }

    @Test
    void theCommandOverridesTheFlagAndOutlastsARestartOfJack() throws Exception {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "a pipeline needs two cores");
        String burn = TestPlugins.uri("burn");
        writeBoard(
                "b",
                "add " + burn + " 0",
                "add " + burn + " 1",
                "add " + AMP + " 2",
                "param_set 0 microseconds 500",
                "param_set 1 microseconds 500",
                "isolate 2 1",
                "connect gen:out_1 effect_0:in",
                "connect effect_0:out effect_1:in",
                "connect effect_1:out effect_2:in",
                "connect effect_2:out meter:in_1");
        start("--engine", "graph", "--threads", 2, "--pipeline", 2, "--board", "b");
        awaitNoiseDelayedBy(JackRig.PERIOD);
        assertThat(host.ask("instance_info 2").getAsJsonObject().get("stage").getAsInt())
                .isEqualTo(2);
        host.obey("pipeline 1");
        awaitNoiseDelayedBy(0);
        host.obey("pipeline 3");
        JACK.stopServerFirst();
        JACK.start(JackRig.RATE, JackRig.PERIOD);
        awaitNoiseDelayedBy(JackRig.PERIOD);
        assertThat(status("pipeline").getAsInt()).isEqualTo(3);
        assertThat(status("stages").getAsInt()).isEqualTo(2);
    }

    @Test
    void theClientsEngineAndWrongNumbersAreRefused() throws IOException {
        try (Launched clients = Launched.run(folder, "-n", "-p", Launched.freePort(), "--pipeline", 2)) {
            clients.assertFailedWith("--pipeline needs --engine graph");
        }
        try (Launched many = Launched.run(folder, "-n", "-p", Launched.freePort(), "--pipeline", 9)) {
            many.assertFailedWith("--pipeline takes 1 to 8");
        }
        start().obey("pipeline 1");
        assertThat(refusalOf("pipeline 2")).contains("needs the graph engine");
    }
}

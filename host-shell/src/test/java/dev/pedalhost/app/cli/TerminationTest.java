package dev.pedalhost.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.TestPlugins;
import org.junit.jupiter.api.Test;

class TerminationTest extends ProgramFixture {
    /** The synchronous server waits five seconds for each client that dies while it is active, which outlasts the test. */
    @Test
    void aHostWithMoreClientsThanItCanCloseInTimeLeavesJackReadyForTheNext() {
        start();
        for (int number = 0; number < 40; number++) {
            host.obey("add " + TestPlugins.uri("gain") + " " + number);
            host.obey("connect " + (number == 0 ? "gen:out_1" : "effect_" + (number - 1) + ":out") + " effect_" + number
                    + ":in");
        }
        host.process.destroy();
        assertThat(host.exitStatus()).isZero();
        start().obey(through("gain"));
        awaitLevel(0.25f);
    }
}

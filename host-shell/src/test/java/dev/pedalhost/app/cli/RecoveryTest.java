package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests recovery from the death of the host's process, and from a JACK server that stops. */
@ParameterizedClass
@ValueSource(strings = {"clients", "graph"})
class RecoveryTest extends ProgramFixture {
    @Parameter
    String engine;

    @BeforeAll
    static void useAnOrdinaryServer() throws Exception {
        JACK.restartAsynchronous(500);
    }

    @Test
    void aPluginThatOverrunsItsCyclesCanBeDeactivatedAndRemoved() {
        start("--engine", engine);
        for (int i = 0; i < 3; i++) {
            host.obey(through(
                    "burn",
                    "param_set 0 microseconds 30000",
                    "wait_audio_cycle",
                    "activate 0 0",
                    "activate 0 1",
                    "wait_audio_cycle",
                    "remove 0"));
        }
        host.obey(through("gain"));
        awaitLevel(0.25f);
    }

    /**
     * Makes another client exit while the host joins JACK. That happens after a crash, when jackd removes the dead
     * host's clients between the new host's requests.
     */
    @Test
    void aClientThatGoesWhileTheHostJoinsDoesNotSilenceIt() {
        Launched leaver = adopt(new Launched(folder, Map.of(), List.of("python3", "-c", """
                import ctypes as c, os, signal
                jack = c.CDLL("libjack.so.0")
                jack.jack_client_open.restype = c.c_void_p
                client = c.c_void_p(jack.jack_client_open(b"leaver", 1, None))
                leave = c.CFUNCTYPE(None)(lambda: os._exit(0))
                jack.jack_set_client_registration_callback(client, leave, None)
                jack.jack_activate(client)
                print("waiting", flush=True)
                signal.pause()
                """)));
        eventually(() -> assertThat(leaver.out()).contains("waiting"));
        start(
                Map.of("LD_PRELOAD", TestPlugins.BUILT.resolve("slow-mlock.so").toString()),
                "--engine",
                engine,
                "--no-monitor");
        assertThat(leaver.exitStatus()).isZero();
        host.obey(through("gain"));
        awaitLevel(0.25f);
    }

    private void awaitKept(String text) {
        eventually(() ->
                assertThat(folder.resolve("state/board/board.txt")).content().contains(text));
    }

    private void killSupervised() {
        host.process.children().forEach(ProcessHandle::destroyForcibly);
    }

    private void awaitStarts(int count) {
        eventually(() -> assertThat(host.out().lines()).as(host.err()).hasSize(count));
        host.hangUp();
    }

    @Test
    void afterAPowerCutThePedalComesUpAsItWasLeft() throws IOException {
        writeBoard("factory", through("gain"));
        start("--engine", engine, "--state-dir", "state", "--board", "factory");
        host.obey("param_set 0 gain 3");
        awaitKept("gain 3");
        try (Launched second = Launched.run(folder, "-n", "-p", Launched.freePort(), "--state-dir", "state")) {
            second.assertFailedWith("another host keeps its state");
        }
        host.process.destroyForcibly();
        host.exitStatus();
        awaitLevel(0);
        start("--engine", engine, "--state-dir", "state", "--board", "factory");
        awaitLevel(0.75f);
    }

    @Test
    void aPluginThatKillsItsProcessAtEachStartEndsUpAsAStandIn() throws IOException {
        start("--engine", engine, "--supervise", "--state-dir", "state");
        host.obey(through("deadly"));
        awaitKept("connect effect_0:out");
        killSupervised();
        awaitStarts(2);
        awaitLevel(-0.25f);
        assertThat(JACK.probe().hasPort("mod-host:midi_in")).isTrue();

        Files.createFile(folder.resolve("deadly"));
        killSupervised();
        awaitStarts(3);
        awaitLevel(0.25f);
        assertThat(host.err()).contains(TestPlugins.uri("deadly") + " runs isolated");
        assertThat(host.send("instance_info 0")).contains("\"stopped\":true");

        Files.delete(folder.resolve("deadly"));
        host.obey("remove 0");
        host.obey(through("deadly"));
        awaitLevel(-0.25f);
        assertThat(host.send("instance_info 0")).contains("\"isolation\":\"quarantined\"");
        host.obey("isolate 0 0");
        assertThat(host.send("instance_info 0")).contains("\"process\":null");
        assertThat(folder.resolve("state/set-aside.txt")).isEmptyFile();
        awaitLevel(-0.25f);
        host.obey("quit");
        assertThat(host.exitStatus()).isZero();
    }

    @Test
    void theBoardIsRebuiltWhenJackReturnsAtAnotherRate() throws Exception {
        start("--engine", engine, "--state-dir", "state");
        host.obey(through(
                "faulty", "param_set 0 keep 0.125", "snapshot_save plain", "connect system:capture_1 effect_0:in"));
        awaitLevel(0.375f);
        JACK.stopServerFirst();
        try {
            eventually(() -> assertThat(host.err()).contains("the JACK server has stopped"));
            assertThat(status("jack_running").getAsBoolean()).isFalse();
            assertThat(refusalOf("add " + TestPlugins.uri("gain") + " 1")).contains("JACK server has stopped");
            assertThat(refusalOf("connect gen:out_2 effect_0:in")).contains("JACK server has stopped");
            host.obey("param_set 0 gain 2");
            awaitKept("gain 2");
            awaitKept("connect system:capture_1 effect_0:in");
            JACK.start(44_100, 512);
            JACK.probe().play(1, 0.25f);
            awaitLevel(0.625f);
            eventually(() -> assertThat(host.err())
                    .contains("back, at 44100 Hz and 512 frames")
                    .doesNotContain("Exception", "while rebuilding"));
            host.obey("snapshot_load plain", "add " + TestPlugins.uri("gain") + " 1");
            awaitLevel(0.375f);
        } finally {
            stopHosts();
            JACK.stop();
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
    }

    @Test
    void aPreloadedBoardKeepsItsInnerCablesWhenJackRestarts() throws Exception {
        String gain = "add " + TestPlugins.uri("gain");
        writeBoard(
                "b",
                gain + " 0",
                gain + " 1",
                "connect gen:out_1 effect_0:in",
                "connect effect_0:out effect_1:in",
                "connect effect_1:out meter:in_1");
        start("--engine", engine).obey("board_preload b", "wait_audio_cycle", "board_load b");
        awaitLevel(0.25f);
        JACK.stopServerFirst();
        JACK.start(JackRig.RATE, JackRig.PERIOD);
        JACK.probe().play(1, 0.25f);
        awaitLevel(0.25f);
    }

    @Test
    void aSupervisedHostComesBackOnItsPrivateServer() throws IOException {
        start(
                Map.of("JACK_DEFAULT_SERVER", JackRig.SERVER + "-own"),
                "--engine",
                engine,
                "--jack",
                "auto",
                "--supervise",
                "--state-dir",
                "state");
        ProcessHandle jackd = host.process
                .children()
                .flatMap(ProcessHandle::children)
                .findFirst()
                .orElseThrow();
        host.obey("add " + TestPlugins.uri("gain") + " 0", "param_set 0 gain 3");
        awaitKept("gain 3");
        killSupervised();
        awaitStarts(2);
        host.obey("wait_audio_cycle");
        assertThat(host.send("param_get 0 gain")).isEqualTo("resp 0 3.0000");
        stopHosts();
        // A process that has ended has no command, even if nobody has reaped it.
        eventually(() -> assertThat(jackd.info().command()).isEmpty());
    }

    @Test
    void aFaultIsLoggedAndWithoutTheGuardIsFatal() throws IOException {
        start("--engine", engine).obey(through("faulty", "param_set 0 once 2"));
        eventually(() -> assertThat(host.err()).contains("instance 0, Faulty, aborted; it has been started afresh"));
        assertThat(host.send("instance_info 0")).contains("\"faults\":1,\"cause\":\"aborted\"");
        stopHosts();
        start("--engine", engine, "--no-guard").obey(through("faulty"));
        catchThrowable(() -> host.send("param_set 0 once 2")); // the reply may not get out
        assertThat(host.exitStatus()).isEqualTo(128 + 6);
    }
}

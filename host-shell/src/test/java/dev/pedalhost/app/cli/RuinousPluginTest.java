package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pedalhost.rig.Ruinous;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the program with a plugin that does what the guard cannot undo. The plugin doubles the probe's 0.25. */
class RuinousPluginTest extends ProgramFixture {
    private static final String ADD = "add " + Ruinous.URI + " 0";

    @BeforeAll
    static void useAnOrdinaryServer() throws Exception {
        JACK.restartAsynchronous(50);
    }

    private void startSupervised(String engine) throws IOException {
        writeBoard("b", through("ruinous", "param_set 0 gain 2"));
        start("--engine", engine, "--supervise", "--state-dir", "state", "--board", "b");
        awaitLevel(0.5f);
        eventually(() -> assertThat(folder.resolve("state/board/board.txt")).exists());
    }

    /** Sends a command whose reply may never come. */
    private void sendAndForget(String command) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", host.port)) {
            socket.getOutputStream().write((command + "\0").getBytes(UTF_8));
            socket.setSoTimeout(300);
            catchThrowable(() -> socket.getInputStream().read());
        }
    }

    private void awaitSecondStart() {
        eventually(() -> assertThat(host.out().lines()).as(host.err()).hasSize(2));
        host.hangUp();
        awaitLevel(0.5f);
    }

    private void assertIsolatedForItsDeed() {
        assertThat(host.send("instance_info 0")).contains("\"isolation\":\"quarantined\"", "\"process\":{");
    }

    @ParameterizedTest
    @CsvSource({
        "clients,DOUBLE_FREE,crashed inside the C library",
        "graph,DOUBLE_FREE,crashed inside the C library",
        "clients,EXIT,called exit",
        "graph,CRASH_IN_THREAD,crashed outside its run",
        "graph,HANG_IN_LIBRARY,hangs in its run"
    })
    void theHostEndsNamingThePluginAndComesBackWithItIsolated(String engine, Ruinous deed, String cause)
            throws IOException {
        startSupervised(engine);
        sendAndForget("param_set 0 once " + deed.value());
        awaitSecondStart();
        assertThat(host.err()).contains(Ruinous.URI + " " + cause);
        assertIsolatedForItsDeed();

        host.obey("param_set 0 once " + deed.value());
        eventually(() -> assertThat(host.send("instance_info 0")).contains("\"faults\":1"));
        awaitLevel(0.5f);
    }

    @Test
    void aPluginThatCrashesInItsOwnThreadAtEachStartEndsUpBypassed() throws IOException {
        writeBoard("b", through("ruinous", "param_set 0 gain 2"));
        Files.createFile(folder.resolve("crash-in-thread"));
        start("--engine", "graph", "--supervise", "--state-dir", "state", "--board", "b");
        eventually(() ->
                assertThat(host.err()).contains("runs isolated", "bypassed").doesNotContain("giving up"));
        awaitLevel(0.25f);
    }

    @Test
    void aHostThatIsStuckInAPluginSaysSoAndIsReplaced() throws IOException {
        startSupervised("graph");
        Files.createFile(folder.resolve("hang-in-restore"));
        sendAndForget("state_load state/board");
        eventually(() -> assertThat(host.err()).contains("the host is stuck in " + Ruinous.URI));
        awaitLevel(0.25f);
        awaitSecondStart();
        assertIsolatedForItsDeed();
    }

    @Test
    void aFrozenHostIsReplaced() throws IOException {
        startSupervised("graph");
        sendAndForget("param_set 0 once " + Ruinous.FREEZE.value());
        awaitSecondStart();
        assertThat(host.err()).contains("has been frozen");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hang-in-instantiate", "hang-in-cleanup"})
    void sigtermEndsAHostThatIsStuck(String deed) throws IOException {
        start("--engine", "graph").obey(ADD);
        Files.createFile(folder.resolve(deed));
        sendAndForget(deed.endsWith("cleanup") ? "remove 0" : "add " + Ruinous.URI + " 1");
        host.process.destroy();
        assertThat(host.exitStatus()).isZero();
    }

    @Test
    void anIsolatedPluginThatHangsInAnyCallIsKilledAndTheHostGoesOn() throws IOException {
        start("--isolate", "all").obey(through("ruinous", "param_set 0 gain 2", "state_save saved"));
        Files.createFile(folder.resolve("hang-in-restore"));
        assertThat(refusalOf("state_load saved")).contains("stopped answering");
        eventually(() -> assertThat(host.send("instance_info 0")).contains("\"faults\":1"));
        awaitLevel(0.5f);

        Files.createFile(folder.resolve("hang-in-instantiate"));
        assertThat(refusalOf("add " + Ruinous.URI + " 1")).contains("cannot start", "stopped answering");
        Files.createFile(folder.resolve("hang-in-cleanup"));
        host.obey("remove 0");
        eventually(() -> assertThat(host.process.children()).isEmpty());
    }

    /** One plugin loads in the host's process and one in its own, each for longer than a hang may last there. */
    @Test
    void aSlowLoadIsNoHang() throws Exception {
        Path gate = Files.createFile(folder.resolve("load-slowly"));
        Launched isolating = start("--name", "other-", "--isolate", "all");
        start("--supervise");
        List<CompletableFuture<Void>> loads = Stream.of(isolating, host)
                .map(each -> CompletableFuture.runAsync(() -> each.obey(ADD), job -> new Thread(job).start()))
                .toList();
        assertThatThrownBy(() ->
                        CompletableFuture.anyOf(loads.get(0), loads.get(1)).get(15, TimeUnit.SECONDS))
                .isInstanceOf(TimeoutException.class);
        Files.delete(gate);
        loads.forEach(CompletableFuture::join);
        assertThat(host.err()).doesNotContain("stuck");
    }

    @Test
    void noProcessOutlivesAHostThatIsKilled() throws Exception {
        start("--isolate", "all").obey(ADD);
        ProcessHandle plugin = host.process.children().findFirst().orElseThrow();
        signal("STOP", plugin.pid());
        host.process.destroyForcibly();
        // A process that has ended has no command, even if nobody has reaped it.
        eventually(() -> assertThat(plugin.info().command()).isEmpty());
    }

    @Test
    void aBoardsIsolatedPluginNeverRunsInTheHost() throws IOException {
        writeBoard("b", through("deadly", "isolate 0 1"));
        Files.createFile(folder.resolve("deadly"));
        start();
        assertThat(refusalOf("board_load b")).contains("cannot start", "was killed");
        host.obey("board_load b partial", "board_save c");
        assertThat(folder.resolve("c/board.txt")).content().contains("isolate 0 1");
    }

    @Test
    void systemdHearsOfReadinessAndLifeUnderTheSupervisor() {
        Path socket = folder.resolve("notify");
        Launched systemd = adopt(new Launched(folder, Map.of(), List.of("python3", "-uc", """
                import socket
                notify = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
                notify.bind("notify")
                while True:
                    print(notify.recv(100).decode())
                """)));
        eventually(() -> assertThat(socket).exists());
        start(Map.of("NOTIFY_SOCKET", socket.toString(), "WATCHDOG_USEC", "15000000"), "--supervise");
        eventually(() -> assertThat(systemd.out()).containsSubsequence("READY=1", "WATCHDOG=1"));
        assertThat(Launched.DIST.resolve("share/pedalhost.service"))
                .content()
                .contains("NotifyAccess=all", "WatchdogSec=");
    }
}

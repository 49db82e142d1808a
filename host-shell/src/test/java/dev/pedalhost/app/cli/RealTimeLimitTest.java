package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Tests the host under the conditions that RTKit sets: it may not raise any thread's priority itself, another process
 * raises the audio thread's, and Linux kills it if that thread runs for 200 ms without sleeping.
 */
@Tag("alone") // A real-time thread that spins takes a core from all other tests.
class RealTimeLimitTest extends ProgramFixture {
    private static final int PRIORITY = 20;
    private static final List<String> RTKIT_LIMITS = List.of(
            "prlimit", "--rttime=200000", "--rtprio=0", "setpriv", "--bounding-set=-sys_nice", "--inh-caps=-sys_nice");

    @BeforeAll
    static void needsRoot() {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can play the part of RTKit");
    }

    /** Starts a host with a plugin that burns time as instance 9, and gives its audio thread real-time priority. */
    private void startRaised(List<String> limits) throws Exception {
        int port = Launched.freePort();
        List<String> command = new ArrayList<>(limits);
        command.addAll(Launched.command("-n", "-p", port, "--engine", "graph", "--threads", 2));
        adopt(new Launched(folder, Map.of(), command)).awaitReady(port);
        JACK.probe().play(1, 0.25f);
        host.obey("add " + TestPlugins.uri("burn") + " 9", "param_set 9 microseconds 2000");
        Map<Path, Long> before = new HashMap<>();
        for (Path thread :
                threadsNamed("control")) { // JACK's threads inherit the name of the one that opens the client.
            before.put(thread, cpuNanos(thread));
        }
        JACK.probe().settle(50);
        Path audio = Collections.max(
                before.keySet(), Comparator.comparingLong(thread -> cpuNanos(thread) - before.get(thread)));
        assertThat(new ProcessBuilder(
                                "chrt",
                                "--fifo",
                                "--pid",
                                String.valueOf(PRIORITY),
                                audio.getFileName().toString())
                        .start()
                        .waitFor())
                .isZero();
    }

    private List<Path> threadsNamed(String name) throws IOException {
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + host.process.pid() + "/task"))) {
            return threads.filter(thread -> read(thread.resolve("comm")).equals(name))
                    .toList();
        }
    }

    private static long cpuNanos(Path thread) {
        return Long.parseLong(read(thread.resolve("schedstat")).split(" ")[0]);
    }

    private static String read(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException threadHasEnded) {
            return "0";
        }
    }

    @Test
    void aPluginThatHangsIsRestartedAndTheHostLives() throws Exception {
        startRaised(RTKIT_LIMITS);
        host.obey(through("faulty", "param_set 0 gain 2"));
        // The second time shows that the limit is watched again after Linux has raised it.
        for (int faults = 1; faults <= 2; faults++) {
            int expected = faults;
            awaitLevel(0.5f);
            host.obey("param_set 0 once 5");
            eventually(() -> assertThat(host.err().lines().filter(line -> line.contains("did not return")))
                    .hasSize(expected));
        }
        awaitLevel(0.5f);
    }

    @Test
    void aCycleMayOutlastTheLimitThoughNoPluginHangs() throws Exception {
        startRaised(RTKIT_LIMITS);
        host.obey(through("burn", "connect effect_0:out effect_9:in"));
        host.obey("param_set 0 microseconds 120000", "param_set 9 microseconds 120000");
        JACK.probe().settle(2);
        host.obey("param_set 0 microseconds 0", "param_set 9 microseconds 0");
        awaitLevel(0.25f);
    }

    @Test
    void helpersThatAreRefusedTheAudioThreadsPriorityGetNoWork() throws Exception {
        startRaised(RTKIT_LIMITS);
        Path helper = threadsNamed("audio-helper").get(0);
        long idle = cpuNanos(helper);
        host.obey(through("burn", "param_set 0 microseconds 500", "param_set 9 microseconds 500"));
        JACK.probe().settle(200); // The pool is tuned four times in these cycles.
        assertThat(status("threads").getAsInt()).isOne();
        assertThat(cpuNanos(helper)).isEqualTo(idle);
    }

    @Test
    void helpersFollowTheAudioThreadsPriorityWhereTheyMay() throws Exception {
        startRaised(List.of());
        host.obey(through("burn", "param_set 0 microseconds 500", "param_set 9 microseconds 500"));
        String helper = threadsNamed("audio-helper").get(0).getFileName().toString();
        eventually(() -> {
            assertThat(status("threads").getAsInt()).isEqualTo(2);
            assertThat(new ProcessBuilder("chrt", "--pid", helper).start().getInputStream())
                    .asString(UTF_8)
                    .contains("SCHED_FIFO", " " + PRIORITY + "\n");
        });
    }
}

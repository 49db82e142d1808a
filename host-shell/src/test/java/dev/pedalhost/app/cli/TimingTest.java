package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measures the time and memory that boards and recovery take. scripts/bench runs it. */
@Tag("timing")
@TestMethodOrder(MethodOrderer.MethodName.class) // recovery changes the server, so it comes last
class TimingTest extends ProgramFixture {
    private static void report(String what, double[] values) {
        Arrays.sort(values);
        System.out.printf(
                Locale.ROOT,
                "timing: %s: median %.1f, most %.1f%n",
                what,
                values[values.length / 2],
                values[values.length - 1]);
    }

    /** Writes a board of sixteen plugins in series, the first of which has the given gain. */
    private void writeChain(String name, int gain) throws IOException {
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < 16; i++) {
            lines.add("add " + TestPlugins.uri("gain") + " " + i);
            lines.add("connect " + (i == 0 ? "gen:out_1" : "effect_" + (i - 1) + ":out") + " effect_" + i + ":in");
        }
        lines.addAll(List.of("connect effect_15:out meter:in_1", "param_set 0 gain " + gain));
        writeBoard(name, lines.toArray(String[]::new));
    }

    private double residentMib() throws IOException {
        String pages = Files.readString(Path.of("/proc/" + host.process.pid() + "/statm"))
                .split(" ")[1];
        return Long.parseLong(pages) / 256.0;
    }

    @Test
    void changingBoards() throws IOException {
        writeChain("0", 1);
        writeChain("1", 2);
        Files.writeString(folder.resolve("gig.txt"), "0 0\n1 1\n");
        start("--engine", "graph", "--setlist", "gig.txt", "--tail", "0.05");
        JACK.probe().setConnected("gen:midi", "mod-host:midi_in", true);
        double[] cycles = new double[20];
        for (int i = 0; i < cycles.length; i++) {
            int program = (i + 1) % 2;
            host.obey("board_preload " + program);
            eventually(() -> assertThat(status("ringing_boards").getAsInt()).isZero());
            long[] sent = {0};
            Probe.Recording recording = JACK.probe()
                    .recordAround(JackRig.RATE / 5, () -> sent[0] = JACK.probe().send(0, "c0 0" + program));
            float[] heard = recording.first();
            int changed = IntStream.range(0, heard.length)
                    .filter(at -> heard[at] != heard[0])
                    .findFirst()
                    .orElseThrow();
            cycles[i] = (double) (recording.start() + changed - sent[0]) / JackRig.PERIOD;
        }
        report("cycles from a program change to the crossfade", cycles);
        for (int switches = 1; switches <= 600; switches++) {
            host.obey("board_load " + switches % 2);
            if (switches % 100 == 0) {
                eventually(() -> assertThat(status("ringing_boards").getAsInt()).isZero());
                System.out.printf(Locale.ROOT, "timing: MiB after %d switches: %.1f%n", switches, residentMib());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"clients,50", "graph,50", "clients,500", "graph,500"})
    void recovery(String engine, int timeout) throws Exception {
        JACK.restartAsynchronous(timeout);
        writeChain("b", 1);
        start("--engine", engine, "--supervise", "--state-dir", "state", "--board", "b");
        double[] behind = new double[3];
        double[] silent = new double[3];
        for (int i = 0; i < silent.length; i++) {
            String edit = "param_set 0 gain " + (i + 2);
            long began = System.nanoTime();
            host.obey(edit);
            eventually(() -> assertThat(folder.resolve("state/board/board.txt"))
                    .content()
                    .contains(edit));
            behind[i] = (System.nanoTime() - began) / 1e6;
            began = System.nanoTime();
            host.process.children().forEach(ProcessHandle::destroyForcibly);
            host.hangUp();
            int starts = i + 2;
            eventually(() -> assertThat(host.out().lines()).as(host.err()).hasSize(starts));
            awaitLevel(0.25f * (i + 2));
            silent[i] = (System.nanoTime() - began) / 1e6;
        }
        report(engine + ", ms until an edit is in the state folder", behind);
        report(engine + ", jackd timeout " + timeout + ", ms from a kill until the sound is back", silent);
    }
}

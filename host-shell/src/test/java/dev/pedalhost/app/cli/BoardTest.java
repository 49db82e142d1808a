package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.client.HostClient;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"clients", "graph"})
class BoardTest extends ProgramFixture {
    private static final Path FIXTURES =
            TestPlugins.ROOT.resolve("host-shell/src/test/boards").toAbsolutePath();

    @Parameter
    String engine;

    private void startEngine(Object... flags) {
        start(Stream.concat(Stream.of("--engine", engine), Stream.of(flags)).toArray());
    }

    @Test
    void format1OpensWholeAndSavesTheSame() throws IOException {
        startEngine("--board", FIXTURES.resolve("format-1"));
        // The level is the input of 0.25 doubled, plus 0.25 from the keeper plugin's file.
        awaitLevel(0.75f);
        assertThat(status("absent_ports").toString()).contains("pedal:out");
        host.obey("board_save again");
        // The fixture leaves out the values that are at their defaults, which a save now writes.
        assertThat(Files.readAllLines(folder.resolve("again/board.txt")))
                .contains("params_flush 3 0 1 gain 1")
                .filteredOn(line -> !line.startsWith("params_flush "))
                .isEqualTo(Files.readAllLines(FIXTURES.resolve("format-1/board.txt")));
        host.obey("snapshot_load \"Quiet \"\"ü\"\"\"");
        awaitLevel(0.5f);
        JACK.probe().send("b0 07 00");
        awaitLevel(0.25f);
    }

    @Test
    void aSavedBoardHoldsItsFilesAndPlaysInTheOtherEngineFromAnotherPlace() throws Exception {
        startEngine();
        Path sample = folder.resolve("my sample.wav");
        Files.copy(TestPlugins.WORKING.resolve("sampler.lv2/click.wav"), sample);
        String sampler = "urn:pedalhost:test:sampler";
        host.obey("add " + TestPlugins.uri("keeper") + " 0", "connect effect_0:out meter:in_1", "param_set 0 keep 0.5");
        host.obey("add " + sampler + " 1", "patch_set 1 " + sampler + "#sample \"" + sample + "\"");
        awaitLevel(0.5f);
        host.obey("board_save first");
        stopHosts();
        Files.delete(sample);
        Path moved = Files.move(folder.resolve("first"), folder.resolve("moved ü"));
        start("--engine", engine.equals("graph") ? "clients" : "graph", "--board", moved);
        awaitLevel(0.5f);
        host.obey("board_save \"moved ü\"", "board_save second");
        for (Path board : List.of(moved, folder.resolve("second"))) {
            assertThat(Files.isRegularFile(board.resolve("effect-1/my sample.wav"), LinkOption.NOFOLLOW_LINKS))
                    .isTrue();
            assertThat(board.resolve("effect-1/effect.ttl")).content().doesNotContain(folder.toString());
        }
    }

    @Test
    void aBadBoardIsRefusedWithItsLineAndChangesNothing() throws IOException {
        startEngine();
        host.obey(through("gain", "param_set 0 gain 2"));
        awaitLevel(0.5f);
        List<String> badLines = List.of(
                "add urn:nobody 1",
                "param_set 0 gian 1",
                "param_set 0 gain x",
                "connect effect_0:out effect_7:in",
                "connect effect_0:in meter:in_1",
                "connect gen:out_1 meter:in_2",
                "save stolen.txt",
                "monitor 127.0.0.1 1 0",
                "quit",
                "connect mod-monitor:out_1 mod-monitor:in_1",
                "connect effect_9990:out meter:in_2",
                "load other.txt",
                "state_load ..",
                "board_save elsewhere");
        for (String line : badLines) {
            writeBoard("bad", through("gain", line));
            Probe.Recording recording = JACK.probe()
                    .recordAround(
                            JackRig.PERIOD,
                            () -> assertThat(refusalOf("board_load bad"))
                                    .as(line)
                                    .contains("board.txt:4"));
            assertThat(recording.first()).as(line).containsOnly(0.5f);
        }
        writeBoard("bad", "# pedalhost board, format 2", "words from the future");
        assertThat(refusalOf("board_load bad")).contains("board.txt:1", "format 2");
        assertThat(refusalOf("board_save bad")).contains("format 2");
        assertThat(folder.toFile().list()).containsExactly("bad");
    }

    @Test
    void aFailedSaveLeavesWhatWasThere() throws IOException {
        startEngine();
        Files.writeString(Files.createDirectory(folder.resolve("letters")).resolve("dear.txt"), "dear");
        assertThat(refusalOf("board_save letters")).contains("is no board");
        assertThat(folder.resolve("letters").toFile().list()).containsExactly("dear.txt");
        host.obey(through("gain", "board_save b"));
        String before = Files.readString(folder.resolve("b/board.txt"));
        host.obey("add " + TestPlugins.uri("keeper") + " 1");
        // The draft's name is too long for the file system.
        Path longName = Files.move(folder.resolve("b"), folder.resolve("b".repeat(250)));
        refusalOf("board_save " + longName);
        Files.move(longName, folder.resolve("b"));
        assertThat(folder.resolve("b/board.txt")).hasContent(before);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("letters", "b");
    }

    @Test
    void anAbsentPortIsConnectedWhenItAppears() throws IOException {
        writeBoard(
                "b",
                "add " + TestPlugins.uri("gain") + " 0",
                "connect late/mod-monitor:out_1 effect_0:in",
                "connect effect_0:out meter:in_1");
        startEngine("--board", "b");
        assertThat(host.err()).contains("late/mod-monitor:out_1 is not there");
        start("--name", "late/").obey("connect gen:out_1 mod-monitor:in_1");
        awaitLevel(0.25f);
    }

    @Test
    void aSnapshotChangesTogetherOrGlides() {
        startEngine();
        host.obey(through(
                "gain",
                "add " + TestPlugins.uri("gain") + " 1",
                "connect gen:out_1 effect_1:in",
                "connect effect_1:out meter:in_2"));
        host.obey("snapshot_save low", "param_set 0 gain 3", "param_set 1 gain 3", "snapshot_save high");
        awaitLevel(0.75f);
        Probe.Recording jumps = JACK.probe().recordAround(JackRig.PERIOD, () -> {
            for (int i = 0; i < 10; i++) {
                host.obey("snapshot_load " + (i % 2 == 0 ? "low" : "high"));
                JACK.probe().settle();
            }
        });
        long apart = IntStream.range(0, jumps.first().length)
                .filter(i -> jumps.first()[i] != jumps.second()[i])
                .count();
        assertThat(apart).isLessThanOrEqualTo(engine.equals("graph") ? 0 : 10 * JackRig.PERIOD);
        assertThat(jumps.first()).containsOnly(0.25f, 0.75f);

        float[] glide = JACK.probe()
                .recordAround(JackRig.PERIOD, () -> {
                    host.obey("snapshot_load low 1000");
                    eventually(() -> assertThat(host.send("param_get 0 gain")).isEqualTo("resp 0 1.0000"));
                })
                .first();
        double[] levels =
                IntStream.range(0, glide.length).mapToDouble(i -> -glide[i]).toArray();
        assertThat(levels).isSorted();
        assertThat(Arrays.stream(levels).distinct().count()).isGreaterThan(10);
        awaitLevel(0.25f);
    }

    @Test
    void programChangesWalkTheSetList() throws IOException {
        writeBoard("a", through("gain", "snapshot_set loud 0 1 gain 3"));
        writeBoard("b c", through("gain", "param_set 0 gain 2"));
        Files.writeString(folder.resolve("gig.txt"), "# Friday\nchannel 1\n0 a\n1 a loud\n5 \"b c\"\n");
        startEngine("--setlist", "gig.txt");
        awaitLevel(0.25f);
        JACK.probe().setConnected("gen:midi", "mod-host:midi_in", true);
        JACK.probe().send("c1 05");
        awaitLevel(0.5f);
        JACK.probe().send("c1 01");
        JACK.probe().send("c0 05");
        awaitLevel(0.75f);
        host.obey("setlist_select 0");
        awaitLevel(0.25f);
        assertThat(refusalOf("setlist_select 9")).contains("no program 9");
    }

    @Test
    void oneClientMayWireWhileAnotherWorksTheTransport() {
        startEngine();
        host.obey(through("gain"));
        CompletableFuture<Void> other = CompletableFuture.runAsync(() -> {
            try (HostClient client = HostClient.connect("127.0.0.1", host.port)) {
                for (int i = 0; i < 500; i++) {
                    assertThat(client.send("transport " + i % 2 + " 4 120")).isEqualTo("resp 0");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        while (!other.isDone()) {
            host.obey("connect gen:out_2 effect_0:in", "disconnect gen:out_2 effect_0:in");
        }
        other.join();
        host.obey("transport 0 4 120");
        awaitLevel(0.25f);
    }

    @Test
    void aModUiPedalboardIsImported() throws IOException {
        try (Launched conversion = Launched.run(folder, "import", FIXTURES.resolve("Demo.pedalboard"), "b")) {
            assertThat(conversion.exitStatus()).as(conversion.err()).isZero();
        }
        startEngine("--board", "b");
        host.obey("connect gen:out_1 effect_3:in", "connect mod-monitor:out_1 meter:in_1");
        awaitLevel(0.5f);
        host.obey("snapshot_load Solo");
        awaitLevel(0.75f);
        assertThat(host.send("connection_list"))
                .contains("{\"source\":\"system:capture_1\",\"destination\":\"effect_3:in\"}");
        assertThat(host.send("instance_info 3")).contains("\"controller\":7");
    }
}

package dev.pedalhost.core.audio.graph;

import static dev.pedalhost.rig.Await.eventually;
import static dev.pedalhost.rig.JackRig.PERIOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.audio.jack.JackSession;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final int HEAVY = 500;

    /** Four threads, so that the results do not depend on the machine's cores. */
    private final TestHost test = new TestHost(
            HostOptions.on(TestHost.lv2In(TestPlugins.PATH)),
            new JackOptions(JackRig.SERVER, "", true, EngineKind.GRAPH, 4, 1, "", JackSession.NONE));

    private final Engine engine = test.host.driver().engine();
    private final Probe probe = JACK.probe();
    private final float[] noise = Probe.noise(3);

    @AfterEach
    void close() {
        test.close();
    }

    /** Puts plugins in series between the probe's first output and first input. Each "burn" is heavy. */
    private void chain(String... plugins) {
        String source = "gen:out_1";
        for (int number = 0; number < plugins.length; number++) {
            test.add(plugins[number], number);
            if (plugins[number].equals("burn")) {
                test.set(number, "microseconds", HEAVY);
            }
            test.connect(source, Engine.portOf(number, "in"));
            source = Engine.portOf(number, "out");
        }
        test.connect(source, "meter:in_1");
    }

    /** Allows this many stages, and waits until they all run side by side. */
    private void cutInto(int stages) {
        test.host.setMaxStages(stages);
        eventually(() -> assertThat(engine.stages()).isEqualTo(stages));
        eventually(() -> assertThat(stagesOfInstances()).contains(stages));
    }

    private List<Integer> stagesOfInstances() {
        return test.host.rack().instances().stream().map(Instance::stage).toList();
    }

    private void awaitNoiseDelayedBy(int frames) {
        probe.play(1, noise);
        eventually(() -> {
            Probe.Recording recording = probe.record(2000);
            assertThat(recording.first()).isEqualTo(recording.played(noise, frames));
        });
    }

    @Test
    void eachCutAddsOnePeriodToTheSamplesAndToTheReportedLatency() {
        chain("burn", "delay", "burn", "burn");
        awaitNoiseDelayedBy(100);
        for (int stages : new int[] {3, 2, 1}) {
            cutInto(stages);
            int latency = 100 + (stages - 1) * PERIOD;
            awaitNoiseDelayedBy(latency);
            assertThat(engine.latency()).isEqualTo(latency);
            eventually(() -> assertThat(probe.latency("meter:in_1", false)).isEqualTo(latency));
        }
    }

    @Test
    void aChainIsCutOnlyWhileThatGains() {
        chain("burn", "gain", "gain", "burn");
        test.set(3, "microseconds", 0);
        probe.settle(40); // Its heavy runs must be out of the median.
        test.host.setMaxStages(4);
        probe.settle(200); // The stages are reviewed four times in these cycles.
        assertThat(engine.stages()).isOne();
        test.set(3, "microseconds", HEAVY);
        eventually(() -> assertThat(engine.stages()).isEqualTo(2));
        awaitNoiseDelayedBy(PERIOD);
        test.set(0, "microseconds", 0);
        eventually(() -> assertThat(engine.stages()).isOne());
        awaitNoiseDelayedBy(0);
    }

    @Test
    void cutsFollowTheLoadAndEditsComeAndGoWithoutChangingASample() {
        chain("burn", "delay", "burn", "delay", "burn");
        test.set(4, "microseconds", 0);
        cutInto(2);
        awaitNoiseDelayedBy(200 + PERIOD);
        Probe.Recording recording = probe.recordAround(2000, () -> {
            for (int round = 0; round < 2; round++) {
                test.set(0, "microseconds", 0);
                test.set(4, "microseconds", HEAVY);
                eventually(() -> assertThat(stagesOfInstances().get(2)).isOne());
                test.add("pair", 9);
                test.connect("effect_0:out", "effect_9:a", "effect_4:out", "effect_9:b", "effect_9:sum", "meter:in_2");
                test.host.rack().remove(9);
                test.set(0, "microseconds", HEAVY);
                test.set(4, "microseconds", 0);
                eventually(() -> assertThat(stagesOfInstances().get(2)).isEqualTo(2));
            }
        });
        assertThat(recording.first()).isEqualTo(recording.played(noise, 200 + PERIOD));
    }

    @Test
    void aToneKeepsItsLevelAndHasNoClickWhileCutsComeAndGo() {
        chain("burn", "burn");
        // A delay of one period turns this tone upside down, so a crossfade would cancel it.
        float[] tone = new float[2 * PERIOD];
        for (int i = 0; i < tone.length; i++) {
            tone[i] = (float) Math.sin(2 * Math.PI * 11 * i / tone.length) / 2;
        }
        probe.play(1, tone);
        probe.settle(10);
        Sound sound = new Sound(probe.recordAround(2000, () -> {
                    cutInto(2);
                    test.host.setMaxStages(1);
                    probe.settle(300);
                })
                .first());
        assertThat(sound.largestStep()).isLessThan(1.01 * new Sound(tone).largestStep());
        assertThat(Sound.decibels(sound.highestLevel() / sound.lowestLevel())).isLessThan(0.1);
        awaitNoiseDelayedBy(0);
    }

    @Test
    void parallelPathsAndOtherOutputsStayAligned() {
        chain("burn", "delay", "burn");
        test.add("gain", 3);
        test.add("gain", 4);
        test.set(3, "gain", -1);
        test.connect("gen:out_1", "effect_3:in", "effect_3:out", "effect_2:in");
        test.connect("gen:out_1", "effect_4:in", "effect_4:out", "meter:in_2");
        cutInto(2);
        probe.play(1, noise);
        eventually(() -> {
            Probe.Recording recording = probe.record(2000);
            assertThat(recording.first()).containsOnly(0);
            assertThat(recording.second()).isEqualTo(recording.played(noise, PERIOD));
        });
    }

    @Test
    void aLoopStaysInOneStageAndKeepsItsLength() {
        chain("burn", "burn", "burn", "gain");
        test.set(0, "microseconds", 2 * HEAVY);
        test.add("gain", 4);
        test.set(4, "gain", 0.5f);
        test.connect("effect_3:out", "effect_4:in", "effect_4:out", "effect_1:in");
        test.host.setMaxStages(3);
        eventually(() -> assertThat(stagesOfInstances()).containsExactly(1, 2, 2, 2, 2));
        probe.play(1, noise);
        eventually(() -> {
            Probe.Recording recording = probe.record(4 * PERIOD);
            float[] in = recording.played(noise, PERIOD);
            for (int i = PERIOD; i < in.length; i++) {
                assertThat(recording.first()[i]).isCloseTo(in[i] + recording.first()[i - PERIOD] / 2, within(1e-6f));
            }
        });
    }

    @Test
    void valuesSetTogetherMeetTheSameAudioInEveryStage() {
        chain("gain", "burn", "burn", "burn", "gain");
        cutInto(3);
        awaitNoiseDelayedBy(2 * PERIOD);
        Probe.Recording recording = probe.recordAround(2000, () -> {
            for (int step = 0; step < 400; step++) {
                float gain = 1 << (step % 3);
                test.host.rack().together(() -> {
                    test.set(0, "gain", gain);
                    test.set(4, "gain", 1 / gain);
                });
                LockSupport.parkNanos(1_000_000);
            }
        });
        assertThat(recording.first()).isEqualTo(recording.played(noise, 2 * PERIOD));
    }

    @Test
    void midiLagsLikeTheAudioAndNoEventIsLostOrDoubledOnTheWay() {
        chain("burn", "burn");
        test.add("octave", 2);
        test.connect("gen:midi", "effect_2:in", "effect_2:out", "meter:midi");
        List<Probe.ReceivedMidi> expected = new ArrayList<>();
        for (int stages : new int[] {2, 1, 2}) {
            cutInto(stages);
            long sent = probe.send(77, "b0 07 40");
            expected.add(new Probe.ReceivedMidi(sent + (stages - 1L) * PERIOD, "b0 07 40"));
            probe.settle();
        }
        assertThat(probe.receivedMidi()).isEqualTo(expected);
    }

    @Test
    void aHeavyBoardStartsInItsStagesAndTheChangeLeavesNoGap(@TempDir Path folder) throws IOException {
        test.host.setMaxStages(2);
        Path light = board(folder.resolve("light"), 0);
        Path heavy = board(folder.resolve("heavy"), HEAVY);
        probe.play(1, Sound.tone(0.5f));
        test.host.boardStore().load(light, Tolerance.STRICT);
        probe.settle(20);
        Sound sound = new Sound(probe.recordAround(2000, () -> {
                    for (Path next : List.of(heavy, heavy, light, heavy)) {
                        test.host.boardStore().load(next, Tolerance.STRICT);
                        assertThat(stagesOfInstances()).containsExactly(1, next.equals(heavy) ? 2 : 1);
                        probe.settle(20);
                    }
                })
                .first());
        // While one board lags behind the other, their fades are a period apart, which is a quarter of their length.
        assertThat(sound.lowestLevel()).isGreaterThan(0.7 * 0.5 / Math.sqrt(2));
        assertThat(sound.largestStep()).isLessThan(1.3 * new Sound(Sound.tone(0.5f)).largestStep());
    }

    private static Path board(Path folder, int microseconds) throws IOException {
        List<String> lines = new ArrayList<>();
        IntStream.range(0, 2).forEach(number -> {
            lines.add("add " + TestPlugins.uri("burn") + " " + number);
            lines.add("param_set " + number + " microseconds " + microseconds);
        });
        lines.addAll(List.of(
                "connect gen:out_1 effect_0:in",
                "connect effect_0:out effect_1:in",
                "connect effect_1:out meter:in_1"));
        Files.write(Files.createDirectory(folder).resolve("board.txt"), lines);
        return folder;
    }

    @Test
    void theCutsOutlastAChangeOfPeriod() {
        chain("burn", "burn");
        cutInto(2);
        for (int period : new int[] {1024, 128}) {
            probe.setPeriod(period);
            awaitNoiseDelayedBy(period);
            assertThat(engine.latency()).isEqualTo(period);
        }
    }

    @Test
    void aNoteWhoseEndIsOnItsWayEndsAtAChangeOfPeriod() {
        chain("burn", "burn", "burn", "burn");
        test.add("octave", 4);
        test.connect("gen:midi", "effect_4:in", "effect_4:out", "meter:midi");
        cutInto(4);
        for (int round = 1; round <= 4; round++) {
            probe.send("90 28 64");
            probe.settle();
            probe.sendInNextCycle("80 28 40");
            probe.setPeriod(round % 2 == 1 ? 2 * PERIOD : PERIOD);
            int notes = round;
            eventually(() -> assertThat(probe.receivedMidi().stream()
                            .map(Probe.ReceivedMidi::bytes)
                            .filter(bytes -> bytes.startsWith("80 34")))
                    .hasSizeGreaterThanOrEqualTo(notes));
            probe.settle(10);
        }
    }

    @Test
    void aNumberOutOfRangeChangesNothing() {
        test.host.setMaxStages(2);
        assertThatThrownBy(() -> test.host.setMaxStages(9)).hasMessageContaining("1 to 8");
        assertThatThrownBy(() -> test.host.setMaxStages(0)).hasMessageContaining("1 to 8");
        assertThat(engine.maxStages()).isEqualTo(2);
    }
}

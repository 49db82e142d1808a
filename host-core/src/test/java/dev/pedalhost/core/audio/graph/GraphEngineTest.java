package dev.pedalhost.core.audio.graph;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GraphEngineTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private final TestHost test = new TestHost(EngineKind.GRAPH);
    private final Probe probe = JACK.probe();
    private final float[] noise = Probe.noise(3);

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void editsElsewhereLeaveEverySampleOfAPlayingChain() {
        test.insert("delay");
        probe.play(1, noise);
        Probe.Recording recording = probe.recordAround(1000, () -> {
            for (int round = 0; round < 40; round++) {
                test.add("pair", 1);
                test.connect("effect_0:out", "effect_1:a", "gen:out_1", "effect_1:b", "effect_1:sum", "meter:in_2");
                test.host.rack().remove(1);
            }
        });
        assertThat(recording.first()).isEqualTo(recording.played(noise, 100));
    }

    @Test
    void theWireThatClosesALoopComesOnePeriodLate() {
        test.insert("gain");
        test.add("gain", 1);
        test.set(1, "gain", 0.5f);
        test.connect("effect_0:out", "effect_1:in", "effect_1:out", "effect_0:in");
        probe.play(1, noise);
        probe.settle();
        Probe.Recording recording = probe.recordAround(4 * JackRig.PERIOD, () -> test.add("gain", 2));
        float[] in = recording.played(noise, 0);
        for (int i = JackRig.PERIOD; i < in.length; i++) {
            assertThat(recording.first()[i])
                    .isCloseTo(in[i] + recording.first()[i - JackRig.PERIOD] / 2, within(1e-6f));
        }
    }

    @Test
    void aPathThroughAnotherClientCostsOnePeriod() {
        test.add("gain", 0);
        test.add("gain", 1);
        test.connect(
                "gen:out_1",
                "effect_0:in",
                "effect_0:out",
                "mod-monitor:in_1",
                "mod-monitor:out_1",
                "effect_1:in",
                "effect_1:out",
                "meter:in_1");
        probe.play(1, noise);
        Probe.Recording recording = probe.record(1000);
        assertThat(recording.first()).isEqualTo(recording.played(noise, JackRig.PERIOD));
    }

    @Test
    void midiFromSeveralSourcesIsMergedInTimeOrder() {
        for (int number = 0; number < 4; number++) {
            test.add("old-events", number);
        }
        test.connect("gen:midi", "effect_0:in", "effect_0:out", "effect_1:in", "effect_1:out", "effect_2:in");
        test.connect("effect_0:out", "effect_3:in", "effect_1:out", "effect_3:in", "effect_2:out", "effect_3:in");
        test.connect("gen:midi", "effect_3:in", "effect_3:out", "meter:midi");
        long sent = probe.send(77, "90 00 40");
        assertThat(probe.receivedMidi())
                .containsExactlyInAnyOrderElementsOf(Stream.of("0c", "18", "24", "30")
                        .map(note -> new Probe.ReceivedMidi(sent, "90 " + note + " 40"))
                        .toList());
    }

    @Test
    void parallelPathsCancelExactlyAndTheTotalIsReported() {
        test.insert("delay");
        test.add("gain", 1);
        test.set(0, "frames", 700);
        test.set(1, "gain", -1);
        test.connect("gen:out_1", "effect_1:in", "effect_1:out", "meter:in_1", "effect_0:out", "meter:in_2");
        probe.play(1, noise);
        eventually(() -> {
            Probe.Recording recording = probe.record(1000);
            assertThat(recording.first()).containsOnly(0);
            assertThat(recording.second()).isEqualTo(recording.played(noise, 700));
        });
        assertThat(probe.latency("meter:in_1", false)).isEqualTo(700);
        assertThat(test.host.driver().engine().latency()).isEqualTo(700);
    }

    @Test
    void valuesSetTogetherChangeInTheSameCycle() {
        test.insert("gain");
        test.add("gain", 1);
        test.set(1, "gain", -1);
        test.connect("gen:out_1", "effect_1:in", "effect_1:out", "meter:in_1", "effect_0:out", "meter:in_2");
        probe.play(1, 0.5f);
        Probe.Recording recording = probe.recordAround(1000, () -> {
            for (int step = 0; step < 600; step++) {
                float gain = step / 256f;
                test.host.rack().together(() -> {
                    test.set(0, "gain", gain);
                    LockSupport.parkNanos(100_000);
                    test.set(1, "gain", -gain);
                });
                LockSupport.parkNanos(100_000);
            }
        });
        assertThat(recording.first()).containsOnly(0);
        assertThat(recording.second()).endsWith(599 / 512f);
    }

    @Test
    void aSecondThreadJoinsOnlyWhileBranchesAreHeavy() {
        for (int number = 0; number < 2; number++) {
            test.add("burn", number);
            test.set(number, "microseconds", 500);
            test.connect(
                    "gen:out_1", Engine.portOf(number, "in"), Engine.portOf(number, "out"), "meter:in_" + (number + 1));
        }
        probe.play(1, noise);
        eventually(() -> assertThat(test.host.driver().engine().threadsInUse()).isEqualTo(2));
        Probe.Recording recording = probe.record(20_000);
        assertThat(recording.first()).isEqualTo(recording.played(noise, 0)).isEqualTo(recording.second());
        test.set(0, "microseconds", 0);
        eventually(() -> assertThat(test.host.driver().engine().threadsInUse()).isEqualTo(1));
    }

    @Test
    void aBoardWithMorePortsThanJackHoldsStillPlays() {
        int count = 560;
        test.add("pair", 0);
        test.connect("gen:out_1", "effect_0:a", "gen:out_1", "effect_0:b");
        test.add("pair", count - 1);
        test.connect(Engine.portOf(count - 1, "sum"), "meter:in_1");
        for (int number = 1; number < count; number++) {
            if (number < count - 1) {
                test.add("pair", number);
            }
            test.connect(
                    Engine.portOf(number - 1, "sum"),
                    Engine.portOf(number, "a"),
                    Engine.portOf(number - 1, "sum"),
                    Engine.portOf(number, "b"));
        }
        probe.play(1, noise);
        assertThat(test.host.connections().all()).hasSizeGreaterThan(2 * count);
        Probe.Recording recording = probe.record(1000);
        assertThat(recording.first()).isEqualTo(recording.played(noise, 0));
        assertThat(test.warnings()).anyMatch(text -> text.contains("JACK has no room"));
    }
}

package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Ruinous;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests how the host handles faulty plugins. The plugin under test doubles the signal, and a second one after it halves
 * it, so the output is 0.25 when wet and 0.125 when dry.
 */
class FaultTest extends OnBothEngines {
    private static final float WET = 0.25f;
    private static final float DRY = 0.125f;

    private Instance insertFaulty() {
        Instance faulty = test.add("faulty", 0);
        test.add("gain", 1);
        test.connect("gen:out_1", "effect_0:in", "effect_0:out", "effect_1:in", "effect_1:out", "meter:in_1");
        test.set(0, "gain", 2);
        test.set(1, "gain", 0.5f);
        probe.play(1, 0.25f);
        awaitLevel(WET);
        return faulty;
    }

    private List<HostEvent.Fault> faults() {
        return test.events.stream()
                .filter(HostEvent.Fault.class::isInstance)
                .map(HostEvent.Fault.class::cast)
                .toList();
    }

    private static void assertBetweenDryAndWet(float[] samples) {
        for (float sample : samples) {
            if (!(sample >= DRY && sample <= WET)) {
                throw new AssertionError("heard " + sample);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1,bad pointer",
        "2,aborted",
        "3,arithmetic trap",
        "4,overflowed its stack",
        "5,did not return",
        "6,bad pointer"
    })
    void aFaultIsHeardAsTheDrySignalUntilAFreshInstancePlays(int deed, String cause) {
        Instance faulty = insertFaulty();
        Probe.Recording recording = probe.recordAround(JackRig.RATE / 10, () -> {
            test.set(0, "once", deed);
            eventually(() -> assertThat(faults()).isNotEmpty());
        });
        assertBetweenDryAndWet(recording.first());
        // After a fault in the worker, the restart may be over before the next cycle, so no dry block is heard.
        if (deed != 6) {
            assertThat(recording.first()).contains(DRY);
        }
        awaitLevel(WET);
        assertThat(faults()).singleElement().satisfies(fault -> {
            assertThat(fault.describe()).contains("instance 0, Faulty", cause);
            assertThat(fault.outcome()).isEqualTo(HostEvent.Fault.Outcome.RESTARTED);
        });
        assertThat(faulty.health().faults()).isEqualTo(1);
    }

    @Test
    void aRunIsNeverLeftInsideTheAllocator() {
        probe.play(1, 0.25f);
        for (int trial = 0; trial < 5; trial++) {
            Instance allocating = test.insert("ruinous");
            test.set(0, "gain", 2);
            awaitLevel(0.5f);
            test.set(0, "once", Ruinous.ALLOCATE.value());
            eventually(() -> assertThat(allocating.runTime().maximum()).isGreaterThan(200_000_000));
            awaitLevel(0.5f);
            test.host.rack().remove(0);
        }
    }

    @Test
    void theFreshInstanceHasTheState(@TempDir Path folder) {
        insertFaulty();
        test.set(0, "keep", 0.5f);
        awaitLevel(0.5f);
        test.host.states().save(folder);
        test.set(0, "keep", 1);
        awaitLevel(0.75f);
        test.host.states().load(folder);
        awaitLevel(0.5f);
        test.set(0, "once", 1);
        eventually(() -> assertThat(faults()).hasSize(1));
        awaitLevel(0.5f);
    }

    @Test
    void afterThreeRestartsItStaysBypassedAndCanStillBeSavedAndReplaced(@TempDir Path folder) {
        Instance faulty = insertFaulty();
        test.set(0, "always", 1);
        eventually(() -> assertThat(faults())
                .extracting(fault -> fault.outcome().name())
                .containsExactly("RESTARTED", "RESTARTED", "RESTARTED", "BYPASSED"));
        assertThat(faulty.health().stopped()).isTrue();
        test.set(0, "always", 0);
        assertThat(probe.record(2048).first()).containsOnly(DRY);
        test.host.states().save(folder);
        assertThat(folder.resolve("effect-0/effect.ttl")).exists();
        test.host.rack().clear(false);
        insertFaulty();
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 8})
    void aBlockThatIsNotFiniteGivesWayToTheDrySignal(int deed) {
        Instance faulty = insertFaulty();
        long began = System.nanoTime();
        test.set(0, "always", deed);
        assertThat(probe.record(50 * JackRig.PERIOD).first()).containsOnly(DRY);
        test.set(0, "always", 0);
        awaitLevel(WET);
        assertThat(faulty.faultCounters().badBlocks()).isGreaterThanOrEqualTo(50);
        eventually(() ->
                assertThat(faults()).isNotEmpty().allMatch(fault -> fault.outcome() == HostEvent.Fault.Outcome.MUTED));
        assertThat(faults().size()).isLessThanOrEqualTo(secondsTouchedSince(began));
    }

    @Test
    void aPluginWhoseOutputStaysBadIsRestarted() {
        insertFaulty();
        test.set(0, "always", 7);
        eventually(() -> assertThat(faults()).anySatisfy(fault -> {
            assertThat(fault.describe()).contains("only NaN or infinity");
            assertThat(fault.outcome()).isEqualTo(HostEvent.Fault.Outcome.RESTARTED);
        }));
        test.set(0, "always", 0);
        awaitLevel(WET);
    }

    private static int secondsTouchedSince(long nanos) {
        return (int) TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - nanos) + 2;
    }

    @Test
    void malformedAtomsAreCountedAndHarmless() {
        Instance faulty = insertFaulty();
        assertThat(faulty.faultCounters().badEvents()).isZero();
        test.set(0, "always", 9);
        assertThat(probe.record(10 * JackRig.PERIOD).first()).containsOnly(WET);
        assertThat(faulty.faultCounters().badEvents()).isGreaterThanOrEqualTo(10);
        assertThat(faults()).isEmpty();
    }

    @Test
    void aLogFloodIsHeldBackAndCounted() {
        Instance faulty = insertFaulty();
        long began = System.nanoTime();
        test.set(0, "always", 10);
        assertThat(probe.record(50 * JackRig.PERIOD).first()).containsOnly(WET);
        assertThat(faulty.faultCounters().suppressedMessages()).isGreaterThan(40_000);
        eventually(() -> assertThat(test.events.stream()
                        .filter(HostEvent.PluginLog.class::isInstance)
                        .count())
                .isBetween(1L, 200L * secondsTouchedSince(began)));
    }

    @Test
    void aSlowRunIsNotBrokenOffWhileFreewheeling() {
        Instance burn = test.insert("burn");
        test.host.driver().setFreewheeling(true);
        try {
            test.set(0, "microseconds", 500_000);
            eventually(() -> assertThat(burn.runTime().maximum()).isGreaterThan(450_000_000));
            test.set(0, "microseconds", 0);
            probe.settle();
        } finally {
            test.host.driver().setFreewheeling(false);
        }
        assertThat(faults()).isEmpty();
    }

    @Test
    void theJvmStillHandlesItsOwnFaults() {
        insertFaulty();
        test.set(0, "once", 1);
        eventually(() -> assertThat(faults()).hasSize(1));
        assertThatThrownBy(() -> descend(0)).isInstanceOf(StackOverflowError.class);
    }

    private static int descend(int depth) {
        return depth < 0 ? 0 : descend(depth + 1) + 1;
    }
}

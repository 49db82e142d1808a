package dev.pedalhost.core.audio;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.rig.Probe;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests which events end the notes when their path ends. The filter plays key 3c as note 48, to the probe's MIDI input. */
class HeldNotesTest extends OnBothEngines {
    private static final List<String> PLAYED = List.of("b0 40 7f", "e0 00 50", "90 48 64", "91 4a 64", "81 4a 00");
    private static final String[] RELEASE = {"80 48 40", "b0 40 00", "e0 00 40"};

    @BeforeEach
    void holdANoteAndThePedal() {
        test.add("octave", 0);
        test.connect("gen:midi", "effect_0:in", "effect_0:out", "meter:midi");
        Stream.of("b0 40 7f", "e0 00 50", "90 3c 64", "91 3e 64", "81 3e 00").forEach(probe::send);
        eventually(() -> assertThat(heard()).isEqualTo(PLAYED));
    }

    private List<String> heard() {
        return probe.receivedMidi().stream().map(Probe.ReceivedMidi::bytes).toList();
    }

    private void assertHeardNext(String... events) {
        List<String> expected =
                Stream.concat(PLAYED.stream(), Stream.of(events)).toList();
        eventually(() -> assertThat(heard()).hasSizeGreaterThanOrEqualTo(expected.size()));
        probe.settle(10);
        assertThat(heard()).isEqualTo(expected);
    }

    @Test
    void cuttingTheInput() {
        test.host.connections().disconnect("gen:midi", "effect_0:in");
        assertHeardNext(RELEASE);
    }

    @Test
    void cuttingTheOutput() {
        test.host.connections().disconnect("effect_0:out", "meter:midi");
        assertHeardNext(RELEASE);
    }

    private String inJack(String port) {
        return engine == EngineKind.GRAPH ? "pedalhost:" + port : port;
    }

    @Test
    void anotherProgramCuttingTheInput() {
        probe.setConnected("gen:midi", inJack("effect_0:in"), false);
        assertHeardNext(RELEASE);
    }

    @Test
    void anotherProgramCuttingTheOutput() {
        probe.setConnected(inJack("effect_0:out"), "meter:midi", false);
        assertHeardNext(RELEASE);
    }

    @Test
    void removingTheFilter() {
        test.host.rack().remove(0);
        assertHeardNext(RELEASE);
    }

    @Test
    void aFaultInTheFilter() {
        test.set(0, "crash", 1);
        assertHeardNext(RELEASE);
    }

    @Test
    void bypassingTheFilterAddsAllNotesOffAsModHostDoes() {
        test.set(0, Control.BYPASS, 1);
        assertHeardNext(Stream.concat(
                        Stream.of(RELEASE),
                        IntStream.range(0, 16).mapToObj(channel -> String.format("b%x 7b 00", channel)))
                .toArray(String[]::new));
    }

    @Test
    void changingTheChannel() {
        test.set(0, ":channel", 5);
        assertHeardNext(RELEASE);
    }

    @Test
    void theHostEnding() {
        test.close();
        assertHeardNext(RELEASE);
    }

    @Test
    void aSnapshotAndUnrelatedEditsEndNothing() {
        test.host.snapshots().save("Verse");
        test.add("gain", 1);
        test.connect("gen:out_1", "effect_1:in", "effect_1:out", "meter:in_1");
        test.host.snapshots().load("Verse", 0);
        test.host.rack().remove(1);
        probe.send("80 3c 00");
        assertHeardNext("80 48 00");
    }

    @Test
    void cuttingOneOfTwoSourcesLeavesTheOthersNotes() {
        test.add("octave", 1);
        test.connect("gen:midi", "effect_1:in", "effect_1:out", "effect_0:in");
        probe.settle(20);
        probe.send("92 10 64");
        test.host.connections().disconnect("effect_1:out", "effect_0:in");
        eventually(() -> assertThat(heard()).contains("82 28 40"));
        probe.settle(10);
        assertThat(heard().subList(PLAYED.size(), heard().size()))
                .containsExactlyInAnyOrder("92 1c 64", "92 28 64", "82 28 40");
    }

    @Test
    void panicEndsEverythingOnEveryChannel() {
        test.host.boards().panic();
        eventually(() -> assertThat(heard()).contains(RELEASE).contains("b0 7b 00", "bf 7b 00", "bf 78 00"));
    }

    @Test
    void aMidiDelayThatWasBypassedSilencesNothingLater() {
        test.add("http://gareus.org/oss/lv2/midifilter#mididelay", 1);
        test.connect("gen:midi", "effect_1:midiin", "effect_1:midiout", "meter:midi");
        test.set(1, Control.BYPASS, 1);
        probe.settle(10);
        test.set(1, Control.BYPASS, 0);
        probe.settle(10);
        probe.send("b3 01 05");
        eventually(() -> assertThat(heard()).filteredOn("b3 01 05"::equals).hasSize(2));
        assertThat(heard()).doesNotContain("b0 78 00");
    }
}

package dev.pedalhost.core.mapping.midi;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A listener that blocks the kernel-messages thread stands in for a pause of the garbage collector. */
class DirectMappingTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private final Probe probe = JACK.probe();
    private final CompletableFuture<Void> resumed = new CompletableFuture<>();
    private TestHost test;

    private void open(EngineKind engine) {
        test = new TestHost(engine);
        probe.play(1, 0.25f);
        probe.setConnected("gen:midi", "mod-host:midi_in", true);
    }

    @AfterEach
    void close() {
        resumed.complete(null);
        test.close();
    }

    private Control map(String symbol, MidiSource source, float min, float max) {
        Control control = test.host.rack().control(0, symbol);
        test.host.midi().map(new MidiMapping(control, source, min, max));
        return control;
    }

    private void stallJava() {
        CompletableFuture<Void> stalled = new CompletableFuture<>();
        test.host.midi().onProgram((channel, bank, program) -> {
            stalled.complete(null);
            resumed.join();
        });
        probe.send("c0 01");
        eventually(() -> assertThat(stalled).isDone());
        test.events.clear();
    }

    private void awaitLevel(float level) {
        eventually(() -> assertThat(probe.level()).isCloseTo(level, within(1e-4f)));
    }

    private List<Float> reportedValues() {
        return test.events.stream()
                .filter(HostEvent.ControlChanged.class::isInstance)
                .map(event -> ((HostEvent.ControlChanged) event).value())
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void aPedalIsHeardWithinTwoPeriodsWhileJavaStandsStill(EngineKind engine) {
        open(engine);
        test.insert("http://lv2plug.in/plugins/eg-amp");
        map("gain", new MidiSource(2, false, 7), -20, 0);
        stallJava();
        long[] sent = {0};
        Probe.Recording recording = probe.recordAround(1000, () -> sent[0] = probe.send(0, "b2 07 00"));
        assertThat(recording.first()[(int) (sent[0] - recording.start()) + 2 * JackRig.PERIOD - 1])
                .isCloseTo(0.025f, within(1e-4f));
        probe.send("b2 07 7f");
        probe.send("b3 07 00");
        awaitLevel(0.25f);

        // Java then reports each move, and does not play the old ones again.
        recording = probe.recordAround(1000, () -> {
            resumed.complete(null);
            eventually(() -> assertThat(reportedValues()).containsExactly(-20f, 0f));
        });
        assertThat(recording.first()).containsOnly(0.25f);
    }

    @Test
    void oneMessageMovesAllItsControlsInTheSameCycleOfTheGraphEngine() {
        open(EngineKind.GRAPH);
        int count = 40;
        for (int number = 0; number < count; number++) {
            test.add("gain", number);
            test.connect(number == 0 ? "gen:out_1" : Engine.portOf(number - 1, "out"), Engine.portOf(number, "in"));
            float low = number < count / 2 ? 0.5f : 2;
            Control gain = test.host.rack().control(number, "gain");
            test.host.midi().map(new MidiMapping(gain, new MidiSource(0, false, 7), low, 1 / low));
        }
        test.connect(Engine.portOf(count - 1, "out"), "meter:in_1");
        probe.settle(5);
        Probe.Recording recording = probe.recordAround(1000, () -> {
            for (int move = 0; move < 400; move++) {
                probe.sendInNextCycle(move % 2 == 0 ? "b0 07 7f" : "b0 07 00");
            }
        });
        assertThat(recording.first()).containsOnly(0.25f);
    }

    @ParameterizedTest
    @EnumSource
    void aFootswitchTogglesOncePerPressWhileJavaStandsStill(EngineKind engine) {
        open(engine);
        test.insert("gain");
        test.set(0, "gain", 2);
        Control bypass = map(Control.BYPASS, new MidiSource(0, true, 60), 0, 1);
        stallJava();
        for (float level : new float[] {0.25f, 0.5f, 0.25f}) {
            probe.send("90 3c 64");
            probe.send("80 3c 40");
            awaitLevel(level);
        }
        resumed.complete(null);
        eventually(() -> assertThat(reportedValues()).containsExactly(1f, 0f, 1f));
        assertThat(bypass.get()).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void aPluginsOwnBypassSwitchFollowsWhileJavaStandsStill(EngineKind engine) {
        open(engine);
        test.add("http://gareus.org/oss/lv2/fil4#mono", 0);
        test.connect("gen:out_1", "effect_0:in", "effect_0:out", "meter:in_1");
        test.set(0, "gain", -6.0206f);
        map(Control.BYPASS, new MidiSource(0, false, 80), 0, 1);
        awaitLevel(0.125f);
        stallJava();
        probe.send("b0 50 00");
        awaitLevel(0.25f);
        probe.send("b0 50 7f");
        awaitLevel(0.125f);
    }
}

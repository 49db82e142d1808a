package dev.pedalhost.core.plugin.lv2;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HostDutiesTest extends OnBothEngines {
    @Test
    void pluginsGetTheirOptionsAndASaneMachine() {
        test.insert("surroundings");
        test.awaitOutput(0, "block", JackRig.PERIOD);
        test.awaitOutput(0, "optional_is_null", 1);
        assertThat(test.output(0, "rate")).isEqualTo(JackRig.RATE);
        assertThat(test.output(0, "half")).as("strtof under a German locale").isEqualTo(0.5f);
        assertThat(test.output(0, "denormal")).isZero();
        assertThat(test.output(0, "has_client")).isEqualTo(1);
    }

    @Test
    void loadingAPluginLeavesJavasArithmeticAlone() {
        float tiny = Float.MIN_NORMAL * JACK.probe().receivedMidi().size()
                + Float.MIN_NORMAL; // computed at run time, so that the compiler cannot fold it
        test.add("urn:zamaudio:ZamComp", 0);
        assertThat(test.host.exclusively(() -> Float.floatToRawIntBits(tiny / 4)))
                .isNotZero();
    }

    @Test
    void theTransportReachesPortsAndPositions() {
        test.insert("surroundings");
        test.host.transport().set(true, 1, 300);
        test.awaitOutput(0, "seen_bpm", 300);
        test.awaitOutput(0, "position_bpm", 300);
        eventually(() -> assertThat(test.output(0, "position_bar")).isGreaterThan(1));
        test.host.transport().set(false, 4, 77);
        test.awaitOutput(0, "seen_bpm", 0);
        test.awaitOutput(0, "position_bpm", 77);
        test.awaitOutput(0, "position_bar", 0);
    }

    @Test
    void freewheelingReachesItsPort() {
        test.add("surroundings", 0);
        test.host.driver().setFreewheeling(true);
        test.awaitOutput(0, "seen_freewheel", 1);
        test.host.driver().setFreewheeling(false);
        test.awaitOutput(0, "seen_freewheel", 0);
    }

    @Test
    void aChangeOfPeriodKeepsFixedBlocksStateAndSound() {
        float[] noise = Probe.noise(1);
        test.insert("surroundings");
        test.add("keeper", 1);
        test.add("delay", 2);
        test.connect("effect_1:out", "meter:in_2");
        test.host.connections().disconnect("effect_0:out", "meter:in_1");
        test.connect("effect_0:out", "effect_2:in", "effect_2:out", "meter:in_1");
        test.set(1, "keep", 0.625f);
        probe.play(1, noise);
        for (int period : new int[] {1024, 64}) {
            probe.setPeriod(period);
            // A longer period is split into the blocks that the plugin was started with.
            test.awaitOutput(0, "block", Math.min(period, JackRig.PERIOD));
            // Wait for the control thread, which restarts the other instances in the same job.
            test.host.exclusively(() -> true);
            probe.record(JackRig.RATE / 50); // a restarted plugin fades in
            Probe.Recording recording = probe.record(3000);
            assertThat(recording.first()).isEqualTo(recording.played(noise, 100));
            assertThat(recording.second()).containsOnly(0.625f);
            assertThat(test.output(0, "wrong_blocks")).isZero();
        }
    }

    @Test
    void workIsDoneOnAnotherThreadAndAnsweredInTheCycle() {
        test.add("worker", 0);
        test.connect("effect_0:out", "meter:in_1");
        test.set(0, "request", 0.125f);
        awaitLevel(0.25f);
        assertThat(test.output(0, "worked_elsewhere")).isEqualTo(1);
        assertThat(test.output(0, "breaches")).isZero();
    }

    @Test
    void midiKeepsItsFrameThroughAtomAndOldEventPortsAndSplitCycles() {
        test.add("old-events", 0);
        test.add("http://lv2plug.in/plugins/eg-fifths", 1);
        test.connect("gen:midi", "effect_0:in", "effect_0:out", "effect_1:in", "effect_1:out", "meter:midi");
        long early = probe.send(201, "90 30 40");
        probe.setPeriod(1024);
        long late = probe.send(1000, "91 30 41");
        assertThat(probe.receivedMidi())
                .containsExactly(
                        new Probe.ReceivedMidi(early, "90 3c 40"), new Probe.ReceivedMidi(early, "90 43 40"),
                        new Probe.ReceivedMidi(late, "91 3c 41"), new Probe.ReceivedMidi(late, "91 43 41"));
    }

    @Test
    void latencyIsReportedToJackUnlessThePluginIsBypassed() {
        test.insert("delay");
        test.set(0, "frames", 333);
        eventually(() -> assertThat(probe.latency("meter:in_1", false)).isEqualTo(333));
        eventually(() -> assertThat(probe.latency("gen:out_1", true)).isEqualTo(333)); // JACK's second pass
        test.set(0, Control.BYPASS, 1);
        eventually(() -> assertThat(probe.latency("meter:in_1", false)).isZero());
    }

    @Test
    void aPluginCanMoveAndMarkItsControlsAndLog() {
        test.add("extras", 0);
        test.set(0, "leader", 0.75f);
        test.awaitEvent(new HostEvent.ControlChanged(0, "follower", 7.5f));
        test.awaitEvent(new HostEvent.ControlStateChanged(0, "follower", 2));
        test.awaitEvent(new HostEvent.PluginLog(0, 2, "led 1 2 3 4 0.75\n"));
        assertThat(test.host.rack().control(0, "follower").get()).isEqualTo(7.5f);
        assertThat(test.output(0, "capacity")).isGreaterThanOrEqualTo(3_000_000);
    }

    @Test
    void aResetLastsOneRun() {
        test.add("extras", 0).controls().flush(3, Map.of());
        probe.settle(6);
        assertThat(test.output(0, "resets")).isEqualTo(3);
    }

    @Test
    void propertiesComeBackButTheHostsOwnMessagesDoNot() {
        Instance instance = test.add("extras", 0);
        PropertyValue vector = new PropertyValue.Vector(PropertyType.DOUBLE, List.of(0.5, -1e100));
        instance.state().setProperty(instance.state().property(TestPlugins.uri("vector")), vector);
        probe.settle(6);
        HostEvent change = new HostEvent.PropertyChanged(0, TestPlugins.uri("vector"), vector);
        // The change is reported twice: once for the request, and once when the plugin sends it back.
        eventually(() -> assertThat(Collections.frequency(test.events, change)).isEqualTo(2));
    }

    @Test
    void aFullInboxIsRefusedAndLosesNothing() {
        Instance instance = test.add("extras", 0);
        instance.setActive(false);
        PropertyInfo text = instance.state().property(TestPlugins.uri("text"));
        PropertyValue value = new PropertyValue.Text(PropertyType.STRING, "x".repeat(32_000));
        instance.state().setProperty(text, value);
        instance.state().setProperty(text, value);
        assertThatThrownBy(() -> instance.state().setProperty(text, value)).hasMessageContaining("earlier messages");
        test.events.clear();
        instance.setActive(true);
        eventually(() -> assertThat(test.events)
                .filteredOn(HostEvent.PropertyChanged.class::isInstance)
                .hasSize(2));
    }

    @Test
    void aDynamicManifestIsRead() throws IOException {
        assumeTrue(TestPlugins.lilvReadsDynamicManifests(), "this lilv was built without dynamic manifests");
        test.add("dynamic", 0);
        test.connect("effect_0:out", "meter:in_1");
        awaitLevel(0.375f);
    }

    @Test
    void anXrunNamesTheSlowestPlugin() {
        test.add("gain", 3);
        Instance slow = test.add("burn", 5);
        test.set(5, "microseconds", 30_000);
        eventually(() -> assertThat(test.host.load().lastXrun()).isNotNull().satisfies(xrun -> {
            assertThat(xrun.slowest()).isEqualTo(5);
            assertThat(xrun.runNanos()).isGreaterThanOrEqualTo(30_000_000);
        }));
        test.set(5, "microseconds", 0);
        assertThat(slow.runTime().maximum()).isGreaterThanOrEqualTo(30_000_000);
    }
}

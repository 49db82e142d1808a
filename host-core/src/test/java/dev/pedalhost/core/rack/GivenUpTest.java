package dev.pedalhost.core.rack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import org.junit.jupiter.api.Test;

/** Tests a plugin that has used up its restarts. The output is 0.5 while it plays, and 0.25 while it does not. */
class GivenUpTest extends OnBothEngines {
    private static final HostEvent BYPASSED = new HostEvent.ControlChanged(0, Control.BYPASS, 1);

    private Instance giveUp() {
        Instance faulty = test.insert("faulty");
        test.set(0, "gain", 2);
        probe.play(1, 0.25f);
        test.set(0, "always", 1);
        test.awaitEvent(BYPASSED);
        test.events.clear();
        return faulty;
    }

    @Test
    void itIsReportedAsBypassedButNotSavedSoAndEachSwitchingOnIsOneMoreTry() {
        Instance faulty = giveUp();
        assertThat(faulty.controls().isBypassed()).isTrue();
        assertThat(test.host.boardStore().text()).doesNotContain("bypass 0 1");
        test.host.snapshots().save("a");
        assertThat(test.host.snapshots().entries().get(0).values()).containsEntry(Control.BYPASS, 0f);

        test.set(0, Control.BYPASS, 0);
        test.awaitEvent(BYPASSED);
        assertThat(faulty.health().faults()).isEqualTo(5);

        test.set(0, "always", 0);
        test.host.snapshots().load("a", 0);
        test.set(0, "always", 0);
        assertThat(test.host.exclusively(faulty::health).faults()).isEqualTo(5);
        awaitLevel(0.25f);
        probe.setPeriod(JackRig.PERIOD * 2);
        test.set(0, Control.BYPASS, 0);
        awaitLevel(0.5f);
        assertThat(faulty.controls().isBypassed()).isFalse();
        assertThat(faulty.health().stopped()).isFalse();
    }

    @Test
    void onePressOfAFootswitchTriesAgain() {
        Control bypass = giveUp().controls().get(Control.BYPASS);
        test.host.midi().map(new MidiMapping(bypass, new MidiSource(0, true, 60), 0, 1));
        test.connect("gen:midi", Patchbay.MIDI_IN);
        test.set(0, "always", 0);
        probe.send("90 3c 7f");
        awaitLevel(0.5f);
    }

    @Test
    void aStandInHasNothingToTry() {
        PluginInfo plugin = test.host.catalogue().describe(TestPlugins.uri("gain"));
        Instance standIn = test.host.rack().addStandIn(plugin, 0, "", true);
        test.set(0, Control.BYPASS, 0);
        assertThat(test.host.exclusively(standIn::health)).isEqualTo(new Instance.Health(0, "is missing", true));
        assertThat(test.events).doesNotContain(BYPASSED);
        assertThat(test.warnings()).isEmpty();
    }
}

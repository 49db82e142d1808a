package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests {@code feature_enable aggregated-midi}, with an internal client of our own under the names of MOD's. */
class AggregatedMidiTest extends OnBothEngines {
    @TempDir
    static Path modules;

    @BeforeAll
    static void loadModulesFromOwnFolder() throws Exception {
        JACK.restartWithModulesIn(modules);
    }

    private static Path install(String module) throws IOException {
        return Files.copy(TestPlugins.BUILT.resolve("midi-wire.so"), modules.resolve(module + ".so"));
    }

    private void awaitSource(String source) {
        eventually(() -> assertThat(test.host.exclusively(
                        () -> test.host.driver().patchbay().peers(Patchbay.MIDI_IN)))
                .containsExactly(source));
    }

    @Test
    void theMergerIsLoadedAndUnloadedAsOftenAsBoardsAskForIt() throws IOException {
        MidiDriver midi = test.host.driver().midi();
        Path merger = install("mod-midi-merger");
        try (StandInDevices devices = new StandInDevices(1)) {
            devices.plug("Keys", true);
            awaitSource("system_midi:capture_1");
            assertThatThrownBy(() -> midi.setAggregated(true)).hasMessageContaining("not installed");
            assertThat(probe.hasPort(Patchbay.MERGED_MIDI)).isFalse();
            awaitSource("system_midi:capture_1");

            Path broadcaster = install("mod-midi-broadcaster");
            for (int round = 1; round <= 2; round++) {
                midi.setAggregated(true);
                assertThat(probe.hasPort("mod-midi-broadcaster:in")).isTrue();
                awaitSource(Patchbay.MERGED_MIDI);
                assertThat(test.host.boardStore().text()).noneMatch(line -> line.startsWith("connect"));
                probe.setConnected("gen:midi", "mod-midi-merger:in", true);
                probe.send("b0 07 7f");
                long sent = round;
                eventually(() -> assertThat(test.host.midi().eventsReceived()).isEqualTo(sent));

                midi.setAggregated(false);
                assertThat(probe.hasPort(Patchbay.MERGED_MIDI)).isFalse();
                assertThat(probe.hasPort("mod-midi-broadcaster:in")).isFalse();
                awaitSource("system_midi:capture_1");
            }
            Files.delete(broadcaster);
        } finally {
            Files.delete(merger);
        }
    }
}

package dev.pedalhost.core.audio.offline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.rig.TestPlugins;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceNamesTest {
    @Test
    void inARenderEachDevicePlaysTheMidiFileAndWhatIsSentToOneGoesNowhere() {
        try (Host host = Host.open(
                HostOptions.on(TestHost.lv2In(List.of(TestPlugins.WORKING))),
                context -> new OfflineDriver(context, 48_000, 256, 1, 1),
                (event, requester) -> {})) {
            host.rack().add(TestPlugins.uri("octave"), 0, "", true);
            host.connections().connect("midi-capture:Keys MIDI 1", "effect_0:in");
            host.connections().connect("effect_0:out", "midi-playback:Scout");
            assertThat(host.connections().all())
                    .containsExactlyInAnyOrder(
                            new Connection(OfflinePatchbay.MIDI_FILE, "effect_0:in"),
                            new Connection("effect_0:out", "midi-playback:Scout"));
        }
    }
}

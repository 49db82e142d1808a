package dev.pedalhost.app.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.audio.jack.ServerMidi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MidiCheckTest {
    private static final ServerMidi BARE = new ServerMidi(false, List.of());

    @TempDir
    Path asound;

    private String verdict(ServerMidi server, String... programs) {
        return MidiCheck.judge(server, MidiCheck.readAlsa(asound, Stream.of(programs)))
                .toString();
    }

    @Test
    void aServerWithoutADriverIsToBeMendedEvenBeforeADeviceIsPluggedIn() throws IOException {
        assertThat(verdict(BARE, "/usr/bin/jackd -d alsa -d hw:0")).contains("MEND", "no MIDI driver", "-X seq");
        assertThat(verdict(new ServerMidi(true, List.of()))).contains("MEND", "wireplumber");
        assertThat(verdict(BARE, "/usr/bin/jackd -d alsa -Xraw")).isEqualTo("ok   MIDI: no device is plugged in");
        Files.writeString(
                Files.createDirectory(asound.resolve("seq")).resolve("clients"), "Client 128 : \"jack_midi\" [User]");
        assertThat(verdict(BARE)).isEqualTo("ok   MIDI: no device is plugged in");
    }

    @Test
    void aDeviceThatTheServerDoesNotShowIsToBeMendedWhateverElseRuns() throws IOException {
        Files.writeString(asound.resolve("devices"), "  5: [ 1- 0]: raw midi\n");
        assertThat(verdict(BARE, "jackd -X alsarawmidi -d dummy")).contains("MEND", "a device is plugged in");
        assertThat(verdict(new ServerMidi(false, List.of("midi-capture:Keys MIDI 1"))))
                .isEqualTo("ok   MIDI: midi-capture:Keys MIDI 1");
    }

    @Test
    void aMachineWithoutAlsaHasNothingToMend() {
        asound = asound.resolve("none");
        assertThat(verdict(BARE)).startsWith("ok").contains("no ALSA");
    }
}

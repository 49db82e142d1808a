package dev.pedalhost.core.board.importer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PedalboardPortsTest extends PedalboardFixture {
    /** Imports one cable between a port of the pedalboard and a plugin, and returns the former's name in the board. */
    private String translated(String port, boolean isSource) {
        block("fx", "urn:test:gone", 0);
        cable(isSource ? port : "fx/p", isSource ? "fx/p" : port);
        List<String> lines = imported("connect ");
        assertThat(lines).hasSize(1);
        notes.removeIf(note -> note.contains("installed"));
        return lines.get(0)
                .replaceFirst(isSource ? "connect (.*) effect_0:p" : "connect effect_0:p (.*)", "$1")
                .replace("\"", "");
    }

    @ParameterizedTest
    @CsvSource({
        "capture_2, true, system:capture_2",
        "playback_2, false, mod-monitor:in_2",
        "playback_12, false, system:playback_12",
        "midi_merger_out, true, mod-host:midi_thru",
        "midi_loopback, false, mod-host:midi_in"
    })
    void theHostsOwnPortsNeedNoNote(String port, boolean isSource, String name) {
        assertThat(translated(port, isSource)).isEqualTo(name);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "audio_from_external_1, true, mod-external:audio_from_external_1",
        "audio_to_external_2, false, mod-external:audio_to_external_2",
        "midi_from_external_1, true, mod-external:midi_from_external_1",
        "midi_to_external_1, false, mod-external:midi_to_external_1",
        "USB_Audio_Capture_1, true, mod-usbgadget_c:USB_Audio_Capture_1",
        "USB_Audio_Playback_2, false, mod-usbgadget_p:USB_Audio_Playback_2",
        "nooice_capture_3, true, nooice3:nooice_capture_3",
        "fake_capture_1, true, fake-input:fake_capture_1",
        "serial_midi_in, true, ttymidi:MIDI_in",
        "serial_midi_out, false, ttymidi:MIDI_out",
        "cv_capture_1, true, mod-spi2jack:capture_1",
        "cv_exp_pedal, true, mod-spi2jack:exp_pedal",
        "cv_playback_2, false, mod-jack2spi:playback_2",
        "midi_broadcaster_in, false, system:midi_playback_1"
    })
    void otherProgramsPortsAreNamed(String port, boolean isSource, String name) {
        add("<" + port + "> a atom:AtomPort ; lv2:name \"A title that names no device\" .");
        assertThat(translated(port, isSource)).isEqualTo(name);
        assertThat(notes).singleElement().asString().contains(port, name);
    }

    @ParameterizedTest
    @CsvSource({
        "midi_capture_43, true, Stage Keys MIDI 2, midi-capture:Stage Keys MIDI 2",
        "midi_playback_116, false, Stage Keys MIDI 1, midi-playback:Stage Keys MIDI 1",
        "midi_capture_2, true, alsa_pcm:hat/midi_playback_1, midi-capture:hat MIDI 1",
        "midi_capture_2, true, '', system:midi_capture_2"
    })
    void aMidiDeviceGoesByItsName(String port, boolean isSource, String title, String name) {
        add("<" + port + "> a atom:AtomPort ; lv2:name \"" + title + "\" .");
        assertThat(translated(port, isSource)).isEqualTo(name);
        assertThat(notes).singleElement().asString().contains(name);
    }

    @Test
    void cablesThatABoardCannotHoldAreNamed() {
        block("amp", AMP, 0);
        cable("amp/out", "removed/in");
        cable("serial_midi_in", "serial_midi_out");
        cable("midi_merger_out", "midi_loopback");
        cable("capture_1", "playback_1");
        assertThat(imported("connect")).containsExactly("connect system:capture_1 mod-monitor:in_1");
        assertThat(notes).hasSize(3).allMatch(note -> note.startsWith("left out: the cable from "));
    }

    @Test
    void aPossibleLoopThroughTheLoopbackIsNamed() {
        block("fx", "urn:test:gone", 0);
        cable("midi_merger_out", "fx/in");
        cable("fx/out", "midi_loopback");
        assertThat(imported("connect")).hasSize(2);
        assertThat(notes.get(0)).contains("form no loop");
    }

    @Test
    void aCableToAPortThatThisVersionLacksIsKeptAndNamed() {
        block("amp", AMP, 0);
        cable("capture_1", "amp/in_left");
        assertThat(imported("connect")).containsExactly("connect system:capture_1 effect_0:in_left");
        assertThat(notes).singleElement().asString().contains("amp has no port in_left", "partial");
    }
}

package dev.pedalhost.core.board.importer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PedalboardControlsTest extends PedalboardFixture {
    private static final String CC_7 = "midi:channel 2 ; midi:controllerNumber 7 ; ";

    @BeforeEach
    void addAmp() {
        block("amp", AMP, 0);
    }

    private void bind(String port, String binding) {
        add("<" + port + "> a lv2:ControlPort ; midi:binding [ " + binding + " a midi:Controller ] .");
    }

    private void address(String actuator, String port, String more) {
        writeJson(
                "addressings.json",
                "{'" + actuator + "': [{'instance': '/graph/amp', 'port': '" + port + "', 'minimum': 0, 'maximum': 1"
                        + more + "}]}");
    }

    @ParameterizedTest
    @CsvSource({
        "amp/drive, lv2:minimum 1 ; lv2:maximum 3 ;, 0 drive 2 7 1 3",
        "amp/drive, '', 0 drive 2 7 -20 40",
        "amp/drive, lv2:minimum 1 ;, 0 drive 2 7 -20 40",
        "amp/drive, lv2:minimum 0 ; lv2:maximum 0 ;, 0 drive 2 7 -20 40",
        "amp/:bypass, '', 0 :bypass 2 7 0 1",
        ":bpm, '', 9995 :bpm 2 7 20 280",
        ":bpb, '', 9995 :bpb 2 7 1 16",
        ":rolling, '', 9995 :rolling 2 7 0 1"
    })
    void aBindingWithoutBoundsSpansItsControl(String port, String bounds, String mapping) {
        bind(port, CC_7 + bounds);
        assertThat(imported("midi_map")).containsExactly("midi_map " + mapping);
        assertThat(notes).isEmpty();
    }

    @Test
    void aBindingWhoseRangeNobodyKnowsIsNamed() {
        block("wah", "urn:test:gone", 1);
        bind("wah/pedal", CC_7);
        bind("wah/:bypass", CC_7);
        assertThat(imported("midi_map")).containsExactly("midi_map 1 :bypass 2 7 0 1");
        assertThat(notes.get(0)).startsWith("left out: the MIDI mapping of wah/pedal (channel 2, controller 7)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "midi:channel 2 ;",
                "midi:controllerNumber 7 ;",
                "midi:channel 16 ; midi:controllerNumber 7 ;",
                "midi:channel 0 ; midi:controllerNumber 200 ;"
            })
    void aBindingToNoControllerIsNamed(String binding) {
        bind("amp/drive", binding);
        assertThat(imported("midi_map")).isEmpty();
        assertThat(notes).singleElement().asString().startsWith("left out: the MIDI mapping of amp/drive, since");
    }

    @Test
    void valuesThatCannotApplyAreNamed() {
        value("amp/bass", 3);
        bind("amp/bass", CC_7 + "lv2:minimum 1 ; lv2:maximum 3 ;");
        value("amp/drive", 50);
        value("amp/tone", 10.000001);
        value(":bpm", 0);
        value(":bpb", 3);
        assertThat(imported()).contains("transport 0 3 120", "midi_map 0 bass 2 7 1 3");
        assertThat(notes)
                .satisfiesExactly(
                        note -> assertThat(note).startsWith("left out: the value 0.0 of :bpm"),
                        note -> assertThat(note).contains("amp has no control bass"),
                        note -> assertThat(note).contains("amp has no port bass", "MIDI mapping"),
                        note -> assertThat(note).contains("amp/drive is 50.0", "limits to 40.0"));
    }

    @Test
    void cvIsMapped() {
        address("/cv/graph/cv_exp_pedal", "tone", ", 'operational_mode': '+'");
        assertThat(imported("cv_map")).containsExactly("cv_map 0 tone mod-spi2jack:exp_pedal 0 1 +");
    }

    @ParameterizedTest
    @CsvSource({"4, 1/4", "5.333, 1/8.", "12, 1/8t", "0.5, 2"})
    void aTempoSyncKeepsItsNoteValue(String divider, String note) {
        address("/bpm", "time", ", 'tempo': true, 'dividers': " + divider);
        assertThat(imported("tempo_sync")).containsExactly("tempo_sync 0 time " + note);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/bpm, tone, left out: the tempo sync of amp tone",
        "/hmi/knob1, tone, left out: amp tone on the device's /hmi/knob1",
        "/cv/graph/removed/out, tone, left out: amp tone on",
        "/cv/graph/cv_capture_1, :presets, left out: amp :presets on"
    })
    void otherAssignmentsAreNamed(String actuator, String port, String note) {
        address(actuator, port, "");
        assertThat(imported("cv_map")).isEmpty();
        assertThat(notes).singleElement().asString().startsWith(note);
    }

    @ParameterizedTest
    @CsvSource({
        "tone, 1, params_flush 0 0 1 tone 0",
        "tone, 2, params_flush 0 0 1 tone 1",
        "tone, 0, params_flush 0 0 1 tone 0.5",
        ":bypass, 1, bypass 0 1"
    })
    void aMomentarySwitchStartsAtRest(String port, int kind, String line) {
        value("amp/tone", 0.5);
        address("/hmi/footswitch1", port, ", 'momentary': " + kind);
        assertThat(imported()).contains(line);
    }
}

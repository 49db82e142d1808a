package dev.pedalhost.core.audio.jack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MidiDevicesTest {
    private static MidiDevices.Listed port(String name, String... aliases) {
        return new MidiDevices.Listed(name, List.of(aliases), true);
    }

    private static MidiDevices withOutputs(MidiDevices.Listed... ports) {
        return new MidiDevices(outputs -> outputs ? List.of(ports) : List.of());
    }

    /** Makes port {@code number} of a device from a name and an alias, in which # counts from 1 and % from 0. */
    private static MidiDevices.Listed numbered(String name, String alias, int number) {
        UnaryOperator<String> fill = text -> text.replace("#", "" + number).replace("%", "" + (number - 1));
        return alias.isEmpty() ? port(fill.apply(name)) : port(fill.apply(name), fill.apply(alias));
    }

    @ParameterizedTest
    @CsvSource({
        "system:midi_capture_4#, alsa_pcm:UM-2-G/midi_playback_#",
        "system:midi_capture_4#, UM-2-G:midi/playback_#",
        "system:midi_capture_4#, in-hw-3-0-%-UM-2-G-MIDI-#",
        "system:midi_capture_4#, alsa_midi:UM 2 G MIDI # (out)",
        "system:midi_capture_4#, UM 2 G:MIDI # (playback)",
        "system_midi:capture_4#, system:4-1 UM-2.G # in",
        "a2j:UM-2.G [28] (capture): UM-2.G MIDI #, ''",
        "a2j:UM-2.G (capture): [%] UM-2.G MIDI #, ''",
        "Midi-Bridge:UM-2.G:(capture_%) UM-2.G MIDI #, UM-2.G:UM-2.G MIDI #",
        "Midi-Bridge:Maker UM-2.G at usb-0000:00:14-0-2- full speed:(capture_%) UM-2.G MIDI #, alsa:seq:default:client_20:capture_%",
        "Midi-Bridge:UM-2.G MIDI # (capture), UM-2.G:UM-2.G MIDI #"
    })
    void oneNameFindsTheDeviceUnderEveryDriver(String name, String alias) {
        MidiDevices.Listed first = numbered(name, alias, 1);
        MidiDevices.Listed second = numbered(name, alias, 2);
        MidiDevices devices =
                withOutputs(port("system:midi_capture_1", "alsa_pcm:UM-2/midi_playback_1"), second, first);
        assertThat(devices.find("midi-capture:UM 2 G MIDI 1")).isEqualTo(first.name());
        assertThat(devices.find("midi-capture:UM-2.G MIDI 2")).isEqualTo(second.name());
        assertThat(devices.find("midi-capture:um_2_g")).isEqualTo(first.name());
        assertThat(devices.find("midi-capture:alsa_pcm:UM-2-G/midi_playback_2")).isEqualTo(second.name());
        assertThat(devices.find("midi-capture:UM 2 MIDI 1")).isEqualTo("system:midi_capture_1");
        for (String absent : List.of(
                "midi-capture:UM 2 G MIDI 3",
                "midi-capture:UM",
                "midi-capture:",
                "midi-capture:-",
                "midi-playback:UM 2 G",
                "UM 2 G")) {
            assertThat(devices.find(absent)).as(absent).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a2j:Keys 49 [20] (capture): K49 %s", "Midi-Bridge:Keys 49: K49 %s (capture)"})
    void portsWithNamesOfTheirOwnAreFoundByThoseAndByTheirOrder(String form) {
        MidiDevices devices = withOutputs(port(form.formatted("Notes")), port(form.formatted("DAW")));
        for (String name : List.of("K49 DAW", "Keys 49 K49 DAW", "Keys 49 MIDI 2")) {
            assertThat(devices.find("midi-capture:" + name)).as(name).isEqualTo(form.formatted("DAW"));
        }
        assertThat(devices.find("midi-capture:Keys 49")).isEqualTo(form.formatted("Notes"));
    }

    @Test
    void theRawDriverNamesOnlyThePortWhichBeginsWithItsDevice() {
        MidiDevices devices = withOutputs(
                port("system:midi_capture_1", "in-hw-2-0-0-Pad2-Pads"),
                port("system:midi_capture_2", "in-hw-2-0-1-Pad2-Faders"));
        assertThat(devices.find("midi-capture:Pad2")).isEqualTo("system:midi_capture_1");
        assertThat(devices.find("midi-capture:Pad2 MIDI 2")).isEqualTo("system:midi_capture_2");
        assertThat(devices.find("midi-capture:Pad2 MIDI 3")).isNull();
        assertThat(devices.find("midi-capture:Pad")).isNull();
    }

    @Test
    void aPlainClientCountsOnlyIfItIsHardware() {
        MidiDevices devices =
                withOutputs(new MidiDevices.Listed("Sequencer:out", List.of(), false), port("Air Pedal:out"));
        assertThat(devices.find("midi-capture:Air Pedal MIDI 1")).isEqualTo("Air Pedal:out");
        assertThat(devices.find("midi-capture:Sequencer")).isNull();
    }

    @Test
    void anAliasThatComesAfterItsPortIsWaitedFor() {
        AtomicInteger listings = new AtomicInteger();
        MidiDevices devices = new MidiDevices(outputs -> List.of(
                listings.incrementAndGet() < 3
                        ? port("system:midi_capture_2")
                        : port("system:midi_capture_2", "Keys:midi/playback_1")));
        assertThat(devices.find("midi-capture:Keys")).isEqualTo("system:midi_capture_2");
    }

    @Test
    void anAliasThatNeverComesIsWaitedForOnce() {
        AtomicInteger listings = new AtomicInteger();
        MidiDevices devices = new MidiDevices(outputs -> {
            listings.incrementAndGet();
            return List.of(port("system:midi_capture_2"));
        });
        assertThat(devices.find("midi-capture:Keys")).isNull();
        listings.set(0);
        assertThat(devices.find("midi-capture:Keys")).isNull();
        assertThat(listings).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource({
        "system:midi_capture_4#, alsa_pcm:UM-2/midi_playback_1, UM-2 MIDI 1",
        "system:midi_capture_4#, in-hw-#-0-0-UM-2-MIDI-1, UM-2 MIDI 1",
        "system:midi_capture_4#, in-hw-#-0-0-Pad2-Pads, Pad2-Pads",
        "a2j:Keys 49 [2#] (capture): K49 Notes, '', Keys 49 MIDI 1",
        "Midi-Bridge:Maker UM-2 at usb-#- full speed:(capture_0) UM-2 MIDI 1, '', UM-2 MIDI 1",
        "Midi-Bridge:Keys 49: K49 Notes (capture)-7#, '', Keys 49 MIDI 1"
    })
    void devicesOfOneKindKeepTheirPlacesUnderEveryDriver(String name, String alias, String device) {
        List<MidiDevices.Listed> ports = new ArrayList<>(List.of(numbered(name, alias, 2), numbered(name, alias, 1)));
        MidiDevices devices = new MidiDevices(outputs -> ports);
        String first = "midi-capture:" + device;
        assertThat(devices.hardware(true)).containsExactly(first + " #2", first);
        ports.remove(1);
        assertThat(devices.find(first)).isNull();
        ports.add(numbered(name, alias, 3));
        assertThat(devices.find(first)).isEqualTo(ports.get(1).name());
        assertThat(devices.find(first + " #2")).isEqualTo(ports.get(0).name());
        assertThat(devices.find(first + " #3")).isNull();
    }
}

package dev.pedalhost.core.audio.jack;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a name or alias of a JACK MIDI port says about the device behind it.
 *
 * @param number the port's number within the device, from 1, or 0 if the name does not tell
 * @param label the port's own name, which often begins with the device's, or an empty string
 */
record MidiDevicePort(String device, int number, String label) {
    /** The ending that ALSA gives to the ports of a USB device that does not name them itself. */
    private static final Pattern NUMBERED = Pattern.compile("(.*?)[- ]?MIDI[- ](\\d{1,3})");

    /** One way of naming ports. {@code firstNumber} is the number that it gives to a device's first port. */
    private record Form(Pattern pattern, int firstNumber) {
        Form(String regex, int firstNumber) {
            this(Pattern.compile(regex), firstNumber);
        }
    }

    /** The known forms, each with the groups device, number and label, which are empty where a form has none. */
    private static final List<Form> FORMS = List.of(
            // jackd -X seq: alsa_pcm:UM-2/midi_playback_1
            new Form("alsa_pcm:(?<device>.+)/midi_(?:capture|playback)_(?<number>\\d{1,3})(?<label>)", 1),
            // jackd -X seq, second alias: UM-2:midi/playback_1
            new Form("(?<device>.+):midi/(?:capture|playback)_(?<number>\\d{1,3})(?<label>)", 1),
            // jackd -X raw: in-hw-1-0-0-UM-2-MIDI-1
            new Form("(?:\\w+:)?(?:in|out)-hw-\\d+-\\d+-(?<number>\\d{1,3})-(?<device>)(?<label>.+)", 0),
            // jackd -X alsarawmidi: system:2-1 UM-2 1 in
            new Form("system:\\d+-\\d+ (?<device>.+) (?<number>\\d{1,3}) (?:in|out)(?<label>)", 1),
            // a2jmidid: a2j:UM-2 [20] (capture): UM-2 MIDI 1, where the label may follow a port number such as [0]
            new Form(
                    "a2j:(?<device>.+?)(?: \\[\\d+])? \\((?:capture|playback)\\): (?:\\[(?<number>\\d{1,3})] )?(?<label>.*)",
                    0),
            // PipeWire 0.3: Midi-Bridge:Maker UM-2 at usb-1, full speed:(capture_0) UM-2 MIDI 1
            new Form(
                    "Midi-Bridge:(?<device>.+?)(?: at usb.*)?:\\((?:capture|playback)_(?<number>\\d{1,3})\\) (?<label>.*)",
                    0),
            // PipeWire 1: Midi-Bridge:UM-2 MIDI 1 (capture), with "DEVICE: " before a label that does not name it,
            // and an ending such as -73 if the name is taken
            new Form(
                    "Midi-Bridge:(?:(?<device>[^:]+): ?)?(?<label>.+) \\((?:capture|playback)\\)(?:-\\d+)?(?<number>)",
                    0),
            // jackd after 1.9.22: alsa_midi:UM 2 MIDI 1 (out), and with -X seq also UM 2:MIDI 1 (playback)
            new Form("alsa_midi:(?<device>)(?<label>.+) \\((?:in|out)\\)(?<number>)", 0),
            new Form("(?<device>[^:]+):(?<label>.*) \\((?:capture|playback)\\)(?<number>)", 0));

    /** Reads a port's name or alias. Returns null if it has none of the forms that drivers and bridges use. */
    static @Nullable MidiDevicePort parse(String name) {
        for (Form form : FORMS) {
            Matcher parts = form.pattern().matcher(name);
            if (parts.matches()) {
                String number = Objects.requireNonNullElse(parts.group("number"), "");
                return of(
                        Objects.requireNonNullElse(parts.group("device"), ""),
                        number.isEmpty() ? 0 : Integer.parseInt(number) - form.firstNumber() + 1,
                        parts.group("label"));
            }
        }
        return null;
    }

    /** Returns the name to save it under: its label if nothing else tells of the device, and otherwise DEVICE MIDI N. */
    String name() {
        return device.equals(label) ? label : device + " MIDI " + number;
    }

    /** Returns whether its label is of the form DEVICE MIDI N, and {@link #device} is that device. */
    boolean isNamedByLabel() {
        Matcher numbered = NUMBERED.matcher(label);
        return numbered.matches() && numbered.group(1).equals(device);
    }

    /** Makes a description, taking a missing device or number from the label where that has them. */
    static MidiDevicePort of(String device, int number, String label) {
        Matcher numbered = NUMBERED.matcher(label);
        if (!numbered.matches()) {
            return new MidiDevicePort(device.isEmpty() ? label : device, number, label);
        }
        return new MidiDevicePort(
                device.isEmpty() ? numbered.group(1) : device,
                number == 0 ? Integer.parseInt(numbered.group(2)) : number,
                label);
    }
}

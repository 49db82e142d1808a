package dev.pedalhost.core.audio.jack;

import java.util.List;
import java.util.stream.Stream;

/**
 * The MIDI hardware that the running JACK server shows.
 *
 * @param devices the name of each port that a board can use: its device's, or else JACK's
 */
public record ServerMidi(boolean isPipeWire, List<String> devices) {
    /** Reads it by briefly opening a client without ports. Throws if no server is running. */
    public static ServerMidi ask() {
        try (JackClient client = JackClient.open("pedalhost-doctor", false)) {
            MidiDevices devices = MidiDevices.of(client);
            return new ServerMidi(
                    JackApi.jack_get_version_string().contains("PipeWire"),
                    Stream.concat(devices.hardware(true).stream(), devices.hardware(false).stream())
                            .toList());
        }
    }
}

package dev.pedalhost.app.doctor;

import dev.pedalhost.core.audio.jack.ServerMidi;
import dev.pedalhost.core.model.failure.HostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks that MIDI controllers can reach the running JACK server. */
final class MidiCheck {
    private static final String SUBJECT = "MIDI";
    private static final String FOR_JACKD =
            "Start jackd with '-d alsa -X seq', or run 'a2jmidid -e' beside it, or stop it and give the host --jack auto.";
    private static final String FOR_PIPEWIRE =
            "Start PipeWire's session manager (on Debian: wireplumber), which makes its Midi-Bridge.";

    /** The sequencer clients of jackd -X seq, of a2jmidid and of PipeWire. */
    private static final Pattern BRIDGE = Pattern.compile("\"(jack_midi|a2jmidid|PipeWire-System)\"");

    /** A jackd with one of the raw drivers, which show nowhere while no device is plugged in. */
    private static final Pattern RAW_DRIVER =
            Pattern.compile("\\S*jackd .*(-X|--midi\\S*|--slave-backend)[ =]?(raw|alsarawmidi)\\b.*");

    /** What the machine has outside JACK. {@code hasBridge} says whether a program waits to pass devices on to JACK. */
    record Alsa(boolean exists, boolean hasDevices, boolean hasBridge) {}

    private MidiCheck() {}

    /** Returns the finding, or none if there is no server to ask. */
    static List<Finding> run() {
        try {
            Stream<String> programs = ProcessHandle.allProcesses().flatMap(each -> each.info().commandLine().stream());
            return List.of(judge(ServerMidi.ask(), readAlsa(Path.of("/proc/asound"), programs)));
        } catch (HostException | LinkageError noServer) {
            return List.of();
        }
    }

    static Alsa readAlsa(Path asound, Stream<String> commandLines) {
        return new Alsa(
                Files.isDirectory(asound),
                MachineChecks.read(asound.resolve("devices")).contains("raw midi"),
                BRIDGE.matcher(MachineChecks.read(asound.resolve("seq/clients")))
                                .find()
                        || commandLines.anyMatch(RAW_DRIVER.asMatchPredicate()));
    }

    static Finding judge(ServerMidi server, Alsa alsa) {
        String remedy = server.isPipeWire() ? FOR_PIPEWIRE : FOR_JACKD;
        if (!server.devices().isEmpty()) {
            return Finding.fine(SUBJECT, String.join(", ", server.devices()));
        } else if (!alsa.exists()) {
            return Finding.fine(SUBJECT, "the server has no MIDI driver, and this machine has no ALSA for one");
        } else if (alsa.hasDevices()) {
            return new Finding(
                    SUBJECT, "a device is plugged in, but the server has no MIDI driver that shows it", remedy);
        }
        return alsa.hasBridge()
                ? Finding.fine(SUBJECT, "no device is plugged in")
                : new Finding(SUBJECT, "the server has no MIDI driver, so no controller will reach it", remedy);
    }
}

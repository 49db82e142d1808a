package dev.pedalhost.core.audio;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Names MIDI ports by their device, as in {@code midi-capture:nanoKEY MIDI 1}. Such a name outlasts a replug, after
 * which JACK gives the port another number.
 */
public final class MidiDeviceName {
    /** The beginning of the name of a port at which a device's MIDI arrives. */
    public static final String CAPTURE = "midi-capture:";

    /** The beginning of the name of a port that sends MIDI to a device. */
    public static final String PLAYBACK = "midi-playback:";

    private MidiDeviceName() {}

    public static String portOf(String device, boolean capture) {
        return (capture ? CAPTURE : PLAYBACK) + device;
    }

    /** Returns the device part of a port's name, or null if the port is not named by its device. */
    public static @Nullable String deviceOf(String port) {
        return port.startsWith(CAPTURE) || port.startsWith(PLAYBACK) ? port.substring(port.indexOf(':') + 1) : null;
    }

    /** Returns whether two names of ports are equal, or differ only in how they spell one device's name. */
    public static boolean areAlike(String a, String b) {
        return a.equals(b) || (deviceOf(a) != null && deviceOf(b) != null && fold(a).equals(fold(b)));
    }

    /** Says that a port is absent, as a clause. One that is named by its device is told of as that device. */
    public static String describeAbsence(String port) {
        String device = deviceOf(port);
        return device == null
                ? "the port " + port + " is not there"
                : "the MIDI device '" + device + "' is not plugged in";
    }

    /** Takes out of a device's name what some versions of mod-ui have left in it of JACK's alias. */
    public static String tidy(String device) {
        return device.replaceAll("\\p{Cc}", " ")
                .replaceFirst("^alsa_(pcm|midi):", "")
                .replaceFirst("/midi_(capture|playback)_(\\d+)$", " MIDI $2")
                .replaceFirst(" \\((in|out|capture|playback)\\)$", "")
                .strip();
    }

    /**
     * Reduces a name to its lower-case ASCII letters and digits, with one space for all that is between them. JACK's
     * drivers, the bridges and mod-ui each replace the other characters in their own way.
     */
    public static String fold(String name) {
        return name.replaceAll("[^A-Za-z0-9]+", " ").strip().toLowerCase(Locale.ROOT);
    }
}

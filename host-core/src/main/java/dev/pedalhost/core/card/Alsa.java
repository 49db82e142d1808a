package dev.pedalhost.core.card;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what the kernel publishes about its sound cards. It opens no device. Any thread. */
public final class Alsa {
    private static final Pattern CARD = Pattern.compile("(?m)^ *(\\d{1,3}) \\[(.*?) *\\]: (.*?) - (.*)$");
    private static final Pattern DEVICE = Pattern.compile("(?m)^(\\d{1,3})-(\\d{1,3}): .*$");

    private final Path proc;
    private final Path devices;

    Alsa(Path root) {
        proc = root.resolve("proc/asound");
        devices = root.resolve("dev/snd");
    }

    /** Returns this machine's ALSA. Tests name a folder in its place with the property {@code pedalhost.alsa}. */
    public static Alsa ofMachine() {
        return new Alsa(Path.of(System.getProperty("pedalhost.alsa", "/")));
    }

    /** Returns the cards that play or record, the most suitable first. A device with only MIDI is none. */
    public List<SoundCard> cards() {
        String pcm = read(proc.resolve("pcm"));
        List<SoundCard> cards = new ArrayList<>();
        for (Matcher card = CARD.matcher(read(proc.resolve("cards"))); card.find(); ) {
            int number = Integer.parseInt(card.group(1));
            int playback = firstDevice(pcm, number, "playback");
            int capture = firstDevice(pcm, number, "capture");
            if (playback >= 0 || capture >= 0) {
                String obstacle = obstacleOf(number, playback, "p");
                cards.add(new SoundCard(
                        card.group(2),
                        number,
                        card.group(3),
                        card.group(4).strip(),
                        playback,
                        capture,
                        obstacle.isEmpty() ? obstacleOf(number, capture, "c") : obstacle,
                        pluggingOf(number)));
            }
        }
        cards.sort(Comparator.comparingInt(SoundCard::rank).thenComparingInt(SoundCard::number));
        return cards;
    }

    /** Returns whether the kernel has ALSA's sequencer, through which MIDI devices have their names. */
    boolean hasSequencer() {
        return Files.exists(devices.resolve("seq"));
    }

    private static int firstDevice(String pcm, int card, String direction) {
        return DEVICE.matcher(pcm)
                .results()
                .filter(device -> Integer.parseInt(device.group(1)) == card
                        && device.group().matches(".* : " + direction + " \\d+.*"))
                .mapToInt(device -> Integer.parseInt(device.group(2)))
                .min()
                .orElse(-1);
    }

    private String obstacleOf(int card, int device, String direction) {
        if (device < 0) {
            return "";
        }
        // This also holds for a moment after plugging, until udev has given the device to the group.
        if (!Files.isWritable(devices.resolve("pcmC" + card + "D" + device + direction))) {
            return "this user may not open it; join the group audio";
        }
        return read(proc.resolve("card" + card + "/pcm" + device + direction + "/info"))
                        .contains("subdevices_avail: 0")
                ? "it is in use"
                : "";
    }

    private String pluggingOf(int card) {
        try {
            return card + " " + Files.getAttribute(devices.resolve("controlC" + card), "fileKey");
        } catch (IOException notYet) {
            return String.valueOf(card);
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException absent) {
            return "";
        }
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.rig.JackRig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Stands in for sound cards, which the test machine lacks: the kernel's files about them, and a jackd that runs the real
 * one on its dummy driver. {@code scripts/test-devices} does the same tests on a real ALSA.
 */
final class FakeAlsa {
    /** It refuses periods below 256 frames on the card Slow, and takes 48 kHz for any higher rate. */
    private static final String JACKD = """
            #!/bin/bash
            echo "$*" >>"${0%/*}/calls"
            words=()
            while [ $# -gt 0 ]; do
                case $1 in
                alsa) words+=(dummy) ;;
                -r) words+=(-r $(($2 > 48000 ? 48000 : $2))); shift ;;
                -p) period=$2; words+=(-p "$2"); shift ;;
                -P) card=$2; shift ;;
                -n | -X | -C) shift ;;
                *) words+=("$1") ;;
                esac
                shift
            done
            if [[ $card = hw:Slow,* && $period -lt 256 ]]; then
                echo "ALSA: cannot set period size to $period frames for capture"
                exit 1
            fi
            exec /usr/bin/jackd --no-realtime "${words[@]}"
            """;

    private record Card(String name, String driver, boolean records) {}

    private final Path root;
    private final Map<Integer, Card> cards = new TreeMap<>();

    FakeAlsa(Path root) throws IOException {
        this.root = root;
        Files.createDirectories(root.resolve("proc/asound"));
        Files.createFile(Files.createDirectories(root.resolve("dev/snd")).resolve("seq"));
        Files.writeString(root.resolve("jackd"), JACKD).toFile().setExecutable(true);
    }

    Map<String, String> environment() {
        return Map.of(
                "PATH",
                root + ":" + System.getenv("PATH"),
                "PEDALHOST_JAVA_OPTIONS",
                "-Dpedalhost.alsa=" + root,
                "JACK_DEFAULT_SERVER",
                JackRig.SERVER + "-own");
    }

    void plug(int number, String name, String driver, boolean records) throws IOException {
        for (String device : List.of("controlC%d", "pcmC%dD0p", "pcmC%dD0c")) {
            Files.writeString(root.resolve("dev/snd/" + device.formatted(number)), "");
        }
        cards.put(number, new Card(name, driver, records));
        publish();
    }

    void pull(int number) throws IOException {
        cards.remove(number);
        publish();
    }

    /** Returns the arguments of the latest jackd. */
    String lastCall() throws IOException {
        List<String> calls = Files.readAllLines(root.resolve("calls"));
        return calls.get(calls.size() - 1);
    }

    private void publish() throws IOException {
        StringBuilder list = new StringBuilder();
        StringBuilder pcm = new StringBuilder();
        cards.forEach((number, card) -> {
            list.append("%2d [%-15s]: %s - The %s\n                      A long name\n"
                    .formatted(number, card.name(), card.driver(), card.name()));
            pcm.append(
                    "%02d-00: Audio : Audio : playback 1%s\n".formatted(number, card.records() ? " : capture 1" : ""));
        });
        AtomicFiles.write(root.resolve("proc/asound/pcm"), pcm.toString());
        AtomicFiles.write(root.resolve("proc/asound/cards"), list.toString());
    }
}

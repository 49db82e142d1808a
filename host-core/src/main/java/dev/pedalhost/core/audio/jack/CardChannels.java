package dev.pedalhost.core.audio.jack;

import com.sun.jna.NativeLong;
import dev.pedalhost.core.audio.Patchbay;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gives the first device's channels jackd's names under a server that has others, so that boards play under any server. */
final class CardChannels {
    private static final Pattern CHANNEL = Pattern.compile("system:(capture|playback)_\\d+");

    /** PipeWire lists them in no order. */
    private static final Comparator<String> LEFT_TO_RIGHT = Comparator.comparing((String port) -> !port.endsWith("_FL"))
            .thenComparing(port -> !port.endsWith("_FR"))
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());

    /** The server's name for each of jackd's. Replaced, never changed, so that any thread can read it. */
    private volatile Map<String, String> actual = Map.of();

    private boolean hasJackdsNames;

    /** Control thread. PipeWire's devices come and go. */
    void read(JackClient client) {
        if (hasJackdsNames || client.isLost()) {
            return;
        }
        List<String> capture = physicalPorts(client, JackApi.OUTPUT);
        List<String> playback = physicalPorts(client, JackApi.INPUT);
        hasJackdsNames = Stream.concat(capture.stream(), playback.stream()).anyMatch(CHANNEL.asMatchPredicate());
        Map<String, String> found = new HashMap<>();
        if (!hasJackdsNames) {
            number(capture, "system:capture_", found);
            number(playback, "system:playback_", found);
        }
        actual = found;
    }

    private static List<String> physicalPorts(JackClient client, int direction) {
        return JackApi.takeNames(JackApi.JACK.jack_get_ports(
                client.raw(), null, JackApi.AUDIO, new NativeLong(JackApi.PHYSICAL | direction)));
    }

    private static void number(List<String> ports, String beginning, Map<String, String> found) {
        List<String> first = ports.stream()
                .filter(port -> Patchbay.clientOf(port).equals(Patchbay.clientOf(ports.get(0))))
                .sorted(LEFT_TO_RIGHT)
                .toList();
        for (int i = 0; i < first.size(); i++) {
            found.put(beginning + (i + 1), first.get(i));
        }
    }

    /** A channel that the device lacks must not reach PipeWire, whose own aliases are off by one. */
    String toJack(String port) {
        Map<String, String> names = actual;
        return names.isEmpty() || !CHANNEL.matcher(port).matches() ? port : names.getOrDefault(port, "no-" + port);
    }

    String fromJack(String port) {
        for (Map.Entry<String, String> channel : actual.entrySet()) {
            if (channel.getValue().equals(port)) {
                return channel.getKey();
            }
        }
        return port;
    }
}

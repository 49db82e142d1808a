package dev.pedalhost.core.audio.jack;

import com.sun.jna.NativeLong;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Maps jackd's port names, such as {@code system:capture_1}, to the first device's channels on a server that names them
 * differently, so that boards play on any server.
 */
final class CardChannels {
    private static final Pattern CHANNEL = Pattern.compile("system:(capture|playback)_\\d+");

    /** Sorts ports by channel, front left and front right first, because PipeWire lists them in no particular order. */
    private static final Comparator<String> LEFT_TO_RIGHT = Comparator.comparing((String port) -> !port.endsWith("_FL"))
            .thenComparing(port -> !port.endsWith("_FR"))
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());

    /**
     * Maps each of jackd's port names to the server's. The map is replaced and never modified, so that any thread can
     * read it.
     */
    private volatile Map<String, String> actual = Map.of();

    private boolean hasJackdsNames;

    /**
     * Rebuilds the mapping from the server's physical ports, because PipeWire's devices come and go. Call it on the
     * control thread.
     */
    void read(JackClient client) {
        assert ControlThread.isCurrent();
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

    private static void number(List<String> ports, String prefix, Map<String, String> found) {
        List<String> first = ports.stream()
                .filter(port -> Patchbay.clientOf(port).equals(Patchbay.clientOf(ports.get(0))))
                .sorted(LEFT_TO_RIGHT)
                .toList();
        for (int i = 0; i < first.size(); i++) {
            found.put(prefix + (i + 1), first.get(i));
        }
    }

    /**
     * Translates a port name to the server's. A channel that the device lacks gets a name that matches no port, because
     * PipeWire would resolve it through its own aliases, which are off by one.
     */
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

package dev.pedalhost.core.audio.jack;

import com.sun.jna.NativeLong;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/**
 * Maps jackd's port names, such as {@code system:capture_1}, to the first device's channels on a server that names them
 * differently, so that boards play on any server.
 */
final class CardChannels {
    private static final Pattern CHANNEL = Pattern.compile("system:(capture|playback)_\\d+");

    /** The alias that jackd's ALSA driver gives a channel, such as {@code alsa_pcm:hw:CARD=USB,0:in1}. */
    private static final Pattern ALSA_ALIAS =
            Pattern.compile("alsa_pcm:(?:\\w*hw:)?(?:CARD=)?([^,:]+).*:(?:in|out)\\d+");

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

    /** Asks the server for the name and the latency of the first device. Call it on the control thread. */
    Driver.Card describe(JackClient client) {
        read(client);
        JackLibrary._jack_port output =
                client.isLost() ? null : JackApi.JACK.jack_port_by_name(client.raw(), toJack("system:playback_1"));
        if (output == null) {
            return Driver.Card.UNKNOWN;
        }
        JackLibrary._jack_port input = JackApi.JACK.jack_port_by_name(client.raw(), toJack("system:capture_1"));
        return new Driver.Card(
                hasJackdsNames
                        ? cardIn(JackApi.aliasesOf(output.getPointer()))
                        : Patchbay.clientOf(JackApi.JACK.jack_port_name(output)),
                latencyOf(output, JackApi.PLAYBACK_LATENCY)
                        + (input == null ? 0 : latencyOf(input, JackApi.CAPTURE_LATENCY)));
    }

    /** Returns the card that a channel's aliases name, as jackd was given it, or an empty string. */
    static String cardIn(List<String> aliases) {
        return aliases.stream()
                .map(ALSA_ALIAS::matcher)
                .filter(Matcher::matches)
                .map(alias -> alias.group(1))
                .findFirst()
                .orElse("");
    }

    private static int latencyOf(JackLibrary._jack_port port, int mode) {
        int[] range = new int[2];
        JackApi.jack_port_get_latency_range(port.getPointer(), mode, range);
        return range[1];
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

package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out the direction and type of ports that only a board's connections tell of, such as those of a plugin that is
 * not installed. A port takes after the port at its connection's other end. Where both ends are unknown, the source is
 * the one that is written first, and the names decide the type.
 */
final class UnknownPorts {
    private static final Pattern MIDI_NAME = Pattern.compile("(?i).*(midi|event|atom|notify|:control$).*");
    private static final Pattern CV_NAME = Pattern.compile("(?i).*:(.*[^a-z])?cv.*");

    private final Function<String, Patchbay.@Nullable Port> known;
    /** Sorted so that {@code in_2} comes before {@code in_10}, since audio ports are paired in this order. */
    private final Map<String, Patchbay.Port> inferred =
            new TreeMap<>(Comparator.comparing(UnknownPorts::sortKey).thenComparing(Comparator.naturalOrder()));

    UnknownPorts(List<Board.ConnectionEntry> connections, Function<String, Patchbay.@Nullable Port> known) {
        this.known = known;
        connections.forEach(this::inferFromPeer);
        for (Board.ConnectionEntry each : connections) {
            if (find(each.source()) == null && find(each.destination()) == null) {
                inferred.put(each.source(), new Patchbay.Port(each.source(), typeByName(each), false, false));
            }
            inferFromPeer(each);
        }
    }

    private static String sortKey(String port) {
        return Pattern.compile("\\d{1,9}")
                .matcher(port)
                .replaceAll(number -> "0".repeat(9 - number.group().length()) + number.group());
    }

    private Patchbay.@Nullable Port find(String name) {
        Patchbay.Port port = inferred.get(name);
        return port != null ? port : known.apply(name);
    }

    private void inferFromPeer(Board.ConnectionEntry connection) {
        Patchbay.Port a = find(connection.source());
        Patchbay.Port b = find(connection.destination());
        Patchbay.Port peer = a == null ? b : b == null ? a : null;
        if (peer != null) {
            String name = a == null ? connection.source() : connection.destination();
            inferred.put(name, new Patchbay.Port(name, peer.type(), !peer.input(), false));
        }
    }

    private static PortType typeByName(Board.ConnectionEntry connection) {
        List<String> ends = List.of(connection.source(), connection.destination());
        if (ends.stream().anyMatch(MIDI_NAME.asMatchPredicate())) {
            return PortType.MIDI;
        }
        return ends.stream().anyMatch(CV_NAME.asMatchPredicate()) ? PortType.CV : PortType.AUDIO;
    }

    private List<Patchbay.Port> of(int instance) {
        return inferred.values().stream()
                .filter(port -> PortNames.instanceOf(port.name()) == instance)
                .toList();
    }

    /** Describes the stand-in for a plugin that is not installed. It has the ports that the connections name. */
    PluginInfo standInFor(Board.PluginEntry plugin) {
        List<PortInfo> ports = new ArrayList<>();
        for (Patchbay.Port port : of(plugin.number())) {
            String symbol = port.name().substring(port.name().indexOf(':') + 1);
            if (symbol.matches("\\w{1,100}")) {
                ports.add(PortInfo.ofStream(ports.size(), symbol, port.type(), port.input()));
            }
        }
        String name = plugin.uri().replaceFirst(".*[/:#](?=[^/:#])", "");
        return new PluginInfo(
                new PluginSummary(plugin.uri(), name, ""),
                "",
                List.copyOf(ports),
                List.of(),
                Set.of(PluginInfo.Trait.MISSING));
    }

    /**
     * Pairs the ports that an installed plugin lacks with those that an update has probably renamed them to. That is done
     * only where the board connects none of the plugin's ports of that type and direction, so that it would be silent.
     */
    Map<String, String> successors(int instance, PluginInfo plugin, Set<String> connected) {
        Map<String, String> successors = new HashMap<>();
        for (Patchbay.Port lost : of(instance)) {
            List<String> candidates = plugin.streams().stream()
                    .filter(port -> port.type() == lost.type()
                            && port.input() == lost.input()
                            && !port.is(PortInfo.Hint.SIDE_CHAIN))
                    .map(port -> Engine.portOf(instance, port.symbol()))
                    .toList();
            if (lost.type() != PortType.CV && candidates.stream().noneMatch(connected::contains)) {
                candidates.stream()
                        .filter(port -> !successors.containsValue(port))
                        .findFirst()
                        .ifPresent(port -> successors.put(lost.name(), port));
            }
        }
        return successors;
    }
}

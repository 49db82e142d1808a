package dev.pedalhost.core.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A plugin's description. Ports are in index order. */
public record PluginInfo(
        PluginSummary summary, String author, List<PortInfo> ports, List<PropertyInfo> properties, Set<Trait> traits) {
    public enum Trait {
        /** It must go on running while processing is off. */
        LIVE,
        /** It has a port for property messages. */
        PROPERTIES,
        /** It takes keys and values through {@code configure}. */
        CONFIGURATION,
        /** Its programs can rewrite its controls, which so need not start at their defaults. */
        PROGRAMS,
        WINDOW
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public boolean takesMidi() {
        return ports.stream().anyMatch(port -> port.type() == PortType.MIDI && port.input());
    }

    public String uri() {
        return summary.uri();
    }

    /** The ports that carry audio, CV or MIDI, in the order in which a node wants their buffers. */
    public List<PortInfo> streams() {
        List<PortInfo> streams = new ArrayList<>();
        for (boolean input : new boolean[] {true, false}) {
            for (PortType type : List.of(PortType.AUDIO, PortType.CV, PortType.MIDI)) {
                for (PortInfo port : ports) {
                    if (port.input() == input && port.type() == type) {
                        streams.add(port);
                    }
                }
            }
        }
        return streams;
    }

    public @Nullable PropertyInfo property(String uri) {
        return properties.stream()
                .filter(property -> property.uri().equals(uri))
                .findFirst()
                .orElse(null);
    }
}

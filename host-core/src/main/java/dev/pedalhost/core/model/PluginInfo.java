package dev.pedalhost.core.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A plugin's description. Ports are in index order. */
public record PluginInfo(
        PluginSummary summary, String author, List<PortInfo> ports, List<PropertyInfo> properties, Set<Trait> traits) {
    public enum Trait {
        /** The plugin must keep running while processing is switched off. */
        LIVE,
        /** The plugin has a port for property messages. */
        PROPERTIES,
        /** The plugin accepts keys and values through {@code configure}. */
        CONFIGURATION,
        /** The plugin has programs that can overwrite its controls, so the controls may not start at their defaults. */
        PROGRAMS,
        WINDOW,
        /** The description stands in for a plugin that is not installed, and that is never started. */
        MISSING
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** Describes a stand-in for this plugin, with the same ports. */
    public PluginInfo asMissing() {
        Set<Trait> kept = EnumSet.of(Trait.MISSING);
        traits.stream().filter(trait -> trait != Trait.WINDOW).forEach(kept::add);
        return new PluginInfo(summary, author, ports, properties, Collections.unmodifiableSet(kept));
    }

    public boolean takesMidi() {
        return ports.stream().anyMatch(port -> port.type() == PortType.MIDI && port.input());
    }

    public List<PortInfo> audioPorts(boolean input) {
        return ports.stream()
                .filter(port -> port.type() == PortType.AUDIO && port.input() == input)
                .toList();
    }

    public String uri() {
        return summary.uri();
    }

    /**
     * Returns the audio, CV and MIDI ports in the order in which a node expects their buffers: inputs first, then
     * outputs, each grouped by type.
     */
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

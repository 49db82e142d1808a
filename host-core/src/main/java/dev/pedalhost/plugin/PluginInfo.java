package dev.pedalhost.plugin;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plugin's description. Ports are in index order.
 *
 * @param live whether it must go on running while processing is off
 * @param takesProperties whether it has a port for property messages
 */
public record PluginInfo(
        PluginSummary summary,
        String author,
        List<PortInfo> ports,
        List<PropertyInfo> properties,
        boolean live,
        boolean takesProperties) {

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

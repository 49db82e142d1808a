package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.model.PortInfo;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A plugin's port in the graph engine. Control thread. */
final class GraphPort {
    /** It changes when the socket's board comes on stage or leaves it. */
    String name;

    final PortInfo info;
    final String label;
    final Vertex vertex;
    final Pin pin;
    final Set<String> peers = new LinkedHashSet<>();

    /** Null until the mirror has got to it, or if JACK has no room. */
    @Nullable
    JackPort port;

    /** Where the kernel exchanges its signal with JACK, once it has had a connection that leads outside. */
    @Nullable
    Pin terminal;

    /** {@code label} is for patchbays, and may be empty. */
    GraphPort(String name, PortInfo info, String label, Vertex vertex, Pin pin) {
        this.name = name;
        this.info = info;
        this.label = label;
        this.vertex = vertex;
        this.pin = pin;
    }

    Patchbay.Port describe() {
        return new Patchbay.Port(name, info.type(), info.input(), false);
    }
}

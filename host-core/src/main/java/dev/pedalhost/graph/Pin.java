package dev.pedalhost.graph;

import dev.pedalhost.kernel.Handle;
import dev.pedalhost.kernel.Modulator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where wires end: a port of a vertex, or a terminal at which the driver brings signals in or takes them out. */
public final class Pin {
    final boolean midi;
    final boolean source;
    final @Nullable Vertex vertex;
    final @Nullable Handle port;
    final List<Wire> wires = new ArrayList<>();
    @Nullable Modulator modulator;

    // What the planner works out.
    int buffer;
    int latency;

    Pin(boolean midi, boolean source, @Nullable Vertex vertex, @Nullable Handle port) {
        this.midi = midi;
        this.source = source;
        this.vertex = vertex;
        this.port = port;
    }

    /** For a modulation input. */
    public void setModulator(@Nullable Modulator modulator) {
        this.modulator = modulator;
    }

    public boolean isMidi() {
        return midi;
    }

    public boolean isSource() {
        return source;
    }

    /** The pins at the other ends of its wires. */
    public List<Pin> peers() {
        return wires.stream().map(wire -> source ? wire.sink : wire.source).toList();
    }
}

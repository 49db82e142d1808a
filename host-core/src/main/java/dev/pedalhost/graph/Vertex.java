package dev.pedalhost.graph;

import dev.pedalhost.kernel.Node;
import dev.pedalhost.plugin.PortInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node in a graph. It runs only while it is active. */
public final class Vertex {
    final Node node;
    final List<Pin> streams = new ArrayList<>();
    final List<Pin> modulators = new ArrayList<>();

    @Nullable
    Fades fades;

    boolean active;
    int latency;

    // What the planner works out.
    final List<Vertex> before = new ArrayList<>();
    final List<Vertex> after = new ArrayList<>();
    int waiting;
    int task;

    Vertex(Node node) {
        this.node = node;
        for (PortInfo port : node.info().streams()) {
            streams.add(new Pin(port.type(), !port.input(), this, null));
        }
    }

    /** One pin for each of the plugin's streams, in their order. */
    public List<Pin> streams() {
        return Collections.unmodifiableList(streams);
    }

    public Node node() {
        return node;
    }

    public @Nullable Fades fades() {
        return fades;
    }

    /** Whether it makes its sound from nothing, so that no input can be faded in its place. */
    boolean isGenerator() {
        return streams.stream().noneMatch(pin -> !pin.source && (pin.audio || pin.midi));
    }

    public boolean isActive() {
        return active;
    }

    /** The wires that bring it anything. */
    List<Wire> incoming() {
        List<Wire> wires = new ArrayList<>();
        for (Pin pin : streams) {
            if (!pin.source) {
                wires.addAll(pin.wires);
            }
        }
        for (Pin pin : modulators) {
            wires.addAll(pin.wires);
        }
        return wires;
    }
}

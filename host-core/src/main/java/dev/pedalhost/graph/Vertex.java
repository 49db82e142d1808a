package dev.pedalhost.graph;

import dev.pedalhost.kernel.Node;
import dev.pedalhost.plugin.PortInfo;
import dev.pedalhost.plugin.PortType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A node in a graph. It runs only while it is active. */
public final class Vertex {
    final Node node;
    final List<Pin> streams = new ArrayList<>();
    final List<Pin> modulators = new ArrayList<>();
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
            streams.add(new Pin(port.type() == PortType.MIDI, !port.input(), this, null));
        }
    }

    /** One pin for each of the plugin's streams, in their order. */
    public List<Pin> streams() {
        return Collections.unmodifiableList(streams);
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

package dev.pedalhost.core.audio.graph.engine;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.model.PortInfo;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A named port of the graph engine: a plugin's, or a render's stand-in for one of the sound card's. Control thread
 * only.
 */
public final class GraphPort {
    private final PortInfo info;
    private final String label;
    private final boolean physical;
    private final @Nullable Vertex vertex;
    private final @Nullable Pin pin;
    private final Set<String> peers = new LinkedHashSet<>();

    /** The port's name, which changes when its board starts playing or is replaced. */
    private String name;

    private GraphPort(
            String name, PortInfo info, String label, boolean physical, @Nullable Vertex vertex, @Nullable Pin pin) {
        this.name = name;
        this.info = info;
        this.label = label;
        this.physical = physical;
        this.vertex = vertex;
        this.pin = pin;
    }

    /** Makes a plugin's port. {@code label} is shown by JACK patchbays, and may be empty. */
    static GraphPort ofPlugin(String name, PortInfo info, String label, Vertex vertex, Pin pin) {
        return new GraphPort(name, info, label, false, vertex, pin);
    }

    /** Makes a port that belongs to no plugin. Without a terminal, it accepts connections but carries no signal. */
    public static GraphPort standIn(Patchbay.Port port, @Nullable Pin terminal) {
        PortInfo info = PortInfo.ofStream(-1, port.name(), port.type(), port.input());
        return new GraphPort(port.name(), info, "", port.physical(), null, terminal);
    }

    public String name() {
        return name;
    }

    void setName(String name) {
        this.name = name;
    }

    public PortInfo info() {
        return info;
    }

    public String label() {
        return label;
    }

    public Pin pin() {
        return requireNonNull(pin);
    }

    boolean carriesSignal() {
        return pin != null;
    }

    boolean belongsTo(Set<Vertex> vertices) {
        return vertex != null && vertices.contains(vertex);
    }

    public boolean isActive() {
        return vertex == null || vertex.isActive();
    }

    /** Returns the names of the ports that it is connected to, inside the graph and outside. */
    public Set<String> peers() {
        return Collections.unmodifiableSet(peers);
    }

    void setPeer(String peer, boolean connected) {
        if (connected) {
            peers.add(peer);
        } else {
            peers.remove(peer);
        }
    }

    public Patchbay.Port describe() {
        return new Patchbay.Port(name, info.type(), info.input(), physical);
    }
}

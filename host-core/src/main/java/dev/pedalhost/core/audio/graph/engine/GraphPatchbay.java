package dev.pedalhost.core.audio.graph.engine;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The graph engine's ports, by name, and the connections among them. A subclass adds the outside world, which is JACK's
 * ports or a render's channels. Control thread only.
 */
public abstract class GraphPatchbay implements Patchbay {
    private final Graph graph;
    private final Map<String, GraphPort> ports = new LinkedHashMap<>();

    /** This is set while a plugin's connections come alive with its board, which has a fade of its own. */
    private boolean activating;

    protected GraphPatchbay(Graph graph) {
        this.graph = graph;
    }

    protected final Graph graph() {
        return graph;
    }

    /** Puts the edits so far into effect. The next cycle, and all after it, no longer use what they removed. */
    protected abstract void commit();

    /** Returns whether cycles are running and heard, so that edits must be faded, and can be waited for. */
    protected abstract boolean isLive();

    /** Fades out what these vertices play, and releases the notes that they have sent, so that they can be removed. */
    public final void closeOutputs(Collection<Vertex> vertices) {
        boolean any = false;
        for (Vertex vertex : isLive() ? vertices : List.<Vertex>of()) {
            any |= graph.closeOutputs(vertex);
        }
        if (any) {
            commit();
            graph.awaitEdits();
        }
    }

    protected final @Nullable GraphPort portNamed(String name) {
        return ports.get(name);
    }

    protected final Collection<GraphPort> graphPorts() {
        return Collections.unmodifiableCollection(ports.values());
    }

    protected void add(GraphPort port) {
        assert ControlThread.isCurrent();
        ports.put(port.name(), port);
    }

    /** Takes a port and its connections out of the graph. {@link #release} must follow after the next commit. */
    protected void remove(GraphPort port) {
        isolate(port);
        ports.remove(port.name());
    }

    /** Frees what a removed port had outside the graph, once no plan uses it. */
    protected void release(GraphPort port) {}

    /** Cuts all connections of a port. */
    protected void isolate(GraphPort port) {
        List.copyOf(port.peers()).forEach(peer -> record(port, peer, false));
    }

    /** Routes the connections that a port got while its plugin was inactive. */
    final void activate(GraphPort port) {
        activating = true;
        try {
            List.copyOf(port.peers()).forEach(peer -> record(port, peer, true));
        } finally {
            activating = false;
        }
    }

    protected void rename(GraphPort port, String name) {
        String old = port.name();
        for (String peer : List.copyOf(port.peers())) {
            GraphPort other = ports.get(peer);
            if (other != null && other.peers().contains(old)) {
                other.setPeer(old, false);
                other.setPeer(name, true);
            }
        }
        ports.remove(old);
        ports.put(name, port);
        port.setName(name);
    }

    /** Stops routing the signals between a port and everything outside these vertices. The connections stay listed. */
    protected void unroute(GraphPort port, Set<Vertex> own) {
        for (String peer : port.peers()) {
            GraphPort other = ports.get(peer);
            if (other != null && !other.belongsTo(own)) {
                route(port.pin(), other.pin(), false);
            }
        }
    }

    @Override
    public List<Port> ports() {
        return ports.values().stream().map(GraphPort::describe).toList();
    }

    @Override
    public @Nullable Port find(String name, boolean toUse) {
        GraphPort port = ports.get(name);
        return port == null ? null : port.describe();
    }

    @Override
    public List<String> peers(String name) {
        GraphPort port = ports.get(name);
        return port == null ? List.of() : List.copyOf(port.peers());
    }

    @Override
    public boolean connect(String source, String destination) {
        GraphPort from = ports.get(source);
        GraphPort to = ports.get(destination);
        if (from == null
                || to == null
                || !isConnectable(from)
                || !isConnectable(to)
                || from.info().input()
                || !to.info().input()
                || (from.info().type() == PortType.MIDI) != (to.info().type() == PortType.MIDI)) {
            return false;
        }
        setConnected(from, to, true);
        return true;
    }

    /**
     * Returns whether a port accepts connections. One on standby does, and its connections carry signal once its board
     * plays.
     */
    protected static boolean isConnectable(GraphPort port) {
        return port.isActive() || Engine.isOnStandby(port.name());
    }

    @Override
    public boolean disconnect(String source, String destination) {
        GraphPort from = ports.get(source);
        GraphPort to = ports.get(destination);
        if (from == null || to == null || from.info().input() || !from.peers().contains(destination)) {
            return false;
        }
        setConnected(from, to, false);
        return true;
    }

    @Override
    public void fadeOutWithNextEdit(String source, String destination) {
        GraphPort from = ports.get(source);
        GraphPort to = ports.get(destination);
        if (from != null && to != null && isLive()) {
            graph.fade(from.pin(), to.pin(), false);
        }
    }

    /** Makes or cuts a connection between two of the graph's ports, and commits. */
    protected void setConnected(GraphPort source, GraphPort sink, boolean connected) {
        if (!connected && isLive() && graph.fade(source.pin(), sink.pin(), false)) {
            commit();
            graph.awaitEdits();
        }
        record(source, sink.name(), connected);
        commit();
    }

    /** Notes a connection at both of its ends, and routes its signal if both are active. */
    protected final void record(GraphPort port, String peer, boolean connected) {
        assert ControlThread.isCurrent();
        GraphPort other = ports.get(peer);
        port.setPeer(peer, connected);
        if (other == null) {
            routeOutside(port);
            return;
        }
        other.setPeer(port.name(), connected);
        if (port.carriesSignal() && other.carriesSignal()) {
            route(port.pin(), other.pin(), connected && port.isActive() && other.isActive());
        }
    }

    /** Called when a port's connections to ports outside the graph have changed. */
    protected void routeOutside(GraphPort port) {}

    /** Connects or disconnects two pins, which may be given in either order. */
    protected final void route(Pin a, Pin b, boolean connected) {
        Pin source = a.isSource() ? a : b;
        Pin sink = a.isSource() ? b : a;
        if (!connected) {
            graph.disconnect(source, sink);
        } else if (graph.connect(source, sink) && !activating && isLive()) {
            graph.fade(source, sink, true);
        }
    }

    @Override
    public PortInfo.@Nullable Range publishedRange(String port) {
        return null;
    }
}

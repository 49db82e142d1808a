package dev.pedalhost.core.audio.jack.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.model.PortInfo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The graph engine's connections. Those among plugins are wires in the graph; for those that lead outside, a port gets
 * a terminal. Control thread.
 */
public final class JackGraphPatchbay implements Patchbay {
    private final JackGraphEngine engine;
    private final Graph graph;
    private final JackPatchbay jack;
    private final JackPortPublisher publisher;
    private final Map<String, GraphPort> sockets = new LinkedHashMap<>();
    private final Set<GraphPort> exported = new LinkedHashSet<>();

    public JackGraphPatchbay(JackGraphEngine engine, JackPatchbay jack, JackPortPublisher publisher) {
        this.engine = engine;
        this.graph = engine.graph;
        this.jack = jack;
        this.publisher = publisher;
    }

    void add(GraphPort socket) {
        sockets.put(socket.name, socket);
        publisher.added(socket);
    }

    /** Its JACK port may be closed after the next commit. */
    void remove(GraphPort socket) {
        isolate(socket);
        if (socket.terminal != null) {
            graph.remove(socket.terminal);
        }
        sockets.remove(socket.name);
        exported.remove(socket);
        publisher.removed(socket);
    }

    void isolate(GraphPort socket) {
        if (socket.port != null && !socket.peers.isEmpty()) {
            socket.port.disconnect();
            jack.noteChange();
        }
        List.copyOf(socket.peers).forEach(peer -> record(socket, peer, false));
    }

    /** Wires up the connections that other programs made while it was inactive. */
    void activate(GraphPort socket) {
        List.copyOf(socket.peers).forEach(peer -> record(socket, peer, true));
    }

    void rename(GraphPort socket, String name) {
        String old = socket.name;
        for (String peer : List.copyOf(socket.peers)) {
            GraphPort other = sockets.get(peer);
            if (other != null && other.peers.remove(old)) {
                other.peers.add(name);
            }
        }
        sockets.remove(old);
        sockets.put(name, socket);
        socket.name = name;
        publisher.renamed(socket);
    }

    /** Takes a socket's wires to and from all but these vertices out of the graph. JACK's connections stay. */
    void unwire(GraphPort socket, Set<Vertex> own) {
        if (socket.terminal != null) {
            wire(socket.pin, socket.terminal, false);
        }
        for (String peer : socket.peers) {
            GraphPort other = sockets.get(peer);
            if (other != null && !own.contains(other.vertex)) {
                wire(socket.pin, other.pin, false);
            }
        }
    }

    /** The outlets whose signals meet at one outside port. */
    List<List<Pin>> summedOutlets() {
        Map<String, List<Pin>> byDestination = new HashMap<>();
        for (GraphPort socket : exported) {
            for (String peer : socket.peers) {
                // A board that rings out must not delay the one that plays.
                if (!socket.pin.isMidi() && !sockets.containsKey(peer) && !Engine.isOnStandby(socket.name)) {
                    byDestination
                            .computeIfAbsent(peer, name -> new ArrayList<>())
                            .add(requireNonNull(socket.terminal));
                }
            }
        }
        return List.copyOf(byDestination.values());
    }

    @Override
    public List<Port> ports() {
        publisher.catchUp();
        List<Port> ports = new ArrayList<>(jack.ports());
        sockets.values().stream().filter(socket -> socket.port == null).forEach(socket -> ports.add(socket.describe()));
        return ports;
    }

    @Override
    public @Nullable Port find(String name, boolean toUse) {
        GraphPort socket = sockets.get(name);
        return socket == null ? jack.find(name, toUse) : socket.describe();
    }

    @Override
    public List<String> peers(String port) {
        GraphPort socket = sockets.get(port);
        if (socket == null) {
            return jack.peers(port);
        }
        jack.awaitChanges();
        return List.copyOf(socket.peers);
    }

    @Override
    public boolean connect(String source, String destination) {
        GraphPort from = sockets.get(source);
        GraphPort to = sockets.get(destination);
        if (isInactive(from) || isInactive(to)) {
            return false;
        }
        if (from != null && to != null) {
            return from.pin.isSource()
                    && !to.pin.isSource()
                    && from.pin.isMidi() == to.pin.isMidi()
                    && rewire(from, to, true);
        }
        GraphPort socket = from == null ? to : from;
        if (socket != null) {
            publisher.portOf(socket);
        }
        return jack.connect(source, destination) && follow(source, destination, true);
    }

    /** A board that waits offstage is connected ahead of time, and its wires come alive with it. */
    private static boolean isInactive(@Nullable GraphPort socket) {
        return socket != null && !socket.vertex.isActive() && !Engine.isOnStandby(socket.name);
    }

    @Override
    public boolean disconnect(String source, String destination) {
        GraphPort from = sockets.get(source);
        GraphPort to = sockets.get(destination);
        if (from != null && to != null && from.pin.isSource() && from.peers.contains(destination)) {
            return rewire(from, to, false);
        }
        if (from != null && to != null) {
            publisher.catchUp(); // so that JACK has it only if another program has just made it
        }
        return jack.disconnect(source, destination) && follow(source, destination, false);
    }

    private boolean rewire(GraphPort source, GraphPort sink, boolean connected) {
        record(source, sink.name, connected);
        engine.commit();
        publisher.rewired(source, sink);
        return true;
    }

    private boolean follow(String source, String destination, boolean connected) {
        GraphPort socket = sockets.getOrDefault(source, sockets.get(destination));
        if (socket != null) {
            record(socket, socket.name.equals(source) ? destination : source, connected);
            engine.commit();
        }
        return true;
    }

    @Override
    public PortInfo.@Nullable Range publishedRange(String port) {
        return jack.publishedRange(port);
    }

    /** JACK's notice can be older than the host's own later edits, so where it disagrees it only prompts a fresh look. */
    public void noticed(String source, String destination, boolean connected) {
        GraphPort socket = sockets.getOrDefault(source, sockets.get(destination));
        if (socket != null && socket.peers.contains(socket.name.equals(source) ? destination : source) != connected) {
            reread(List.of(socket));
        }
    }

    public void noticesLost() {
        reread(sockets.values());
    }

    private void reread(Collection<GraphPort> doubtful) {
        publisher.catchUp();
        for (GraphPort socket : doubtful) {
            Set<String> actual = new HashSet<>(jack.peers(socket.name));
            Set<String> either = new LinkedHashSet<>(socket.peers);
            either.addAll(actual);
            for (String peer : either) {
                if (socket.port != null && sockets.getOrDefault(peer, socket).port != null) {
                    record(socket, peer, actual.contains(peer));
                }
            }
        }
        engine.commit();
    }

    /** Notes a connection at both of its ends, and wires it up if those are active. */
    private void record(GraphPort socket, String peer, boolean connected) {
        GraphPort other = sockets.get(peer);
        note(socket, peer, connected);
        if (other == null) {
            wireOutside(socket);
        } else {
            note(other, socket.name, connected);
            wire(socket.pin, other.pin, connected && socket.vertex.isActive() && other.vertex.isActive());
        }
    }

    private static void note(GraphPort socket, String peer, boolean connected) {
        if (connected) {
            socket.peers.add(peer);
        } else {
            socket.peers.remove(peer);
        }
    }

    private void wire(Pin a, Pin b, boolean connected) {
        if (connected) {
            graph.connect(a.isSource() ? a : b, a.isSource() ? b : a);
        } else {
            graph.disconnect(a.isSource() ? a : b, a.isSource() ? b : a);
        }
    }

    /** An outlet stays once it has been used, to keep its JACK buffer silent: JACK mixes that into connected inputs. */
    private void wireOutside(GraphPort socket) {
        boolean wanted = socket.vertex.isActive() && !sockets.keySet().containsAll(socket.peers);
        Pin pin = socket.pin;
        if (socket.terminal == null && wanted) {
            JackPort port = publisher.portOf(socket);
            socket.terminal = pin.isSource() ? graph.addOutlet(port, pin.isMidi()) : graph.addInlet(port, pin.isMidi());
        }
        if (socket.terminal == null) {
            return;
        }
        wire(pin, socket.terminal, wanted);
        engine.terminalsChanged();
        if (pin.isSource()) {
            exported.add(socket);
        } else if (!wanted) {
            graph.remove(socket.terminal);
            socket.terminal = null;
        }
    }
}

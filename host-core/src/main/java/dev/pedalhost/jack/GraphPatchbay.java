package dev.pedalhost.jack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.graph.Graph;
import dev.pedalhost.graph.Pin;
import dev.pedalhost.graph.Vertex;
import dev.pedalhost.plugin.PortInfo;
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
final class GraphPatchbay implements Patchbay {
    private final GraphEngine engine;
    private final Graph graph;
    private final JackPatchbay jack;
    private final Mirror mirror;
    private final Map<String, Socket> sockets = new LinkedHashMap<>();
    private final Set<Socket> exported = new LinkedHashSet<>();

    GraphPatchbay(GraphEngine engine, JackPatchbay jack, Mirror mirror) {
        this.engine = engine;
        this.graph = engine.graph;
        this.jack = jack;
        this.mirror = mirror;
    }

    void add(Socket socket) {
        sockets.put(socket.name, socket);
        mirror.added(socket);
    }

    /** Its JACK port may be closed after the next commit. */
    void remove(Socket socket) {
        isolate(socket);
        if (socket.terminal != null) {
            graph.remove(socket.terminal);
        }
        sockets.remove(socket.name);
        exported.remove(socket);
        mirror.removed(socket);
    }

    void isolate(Socket socket) {
        if (socket.port != null && !socket.peers.isEmpty()) {
            socket.port.disconnect();
            jack.noteChange();
        }
        List.copyOf(socket.peers).forEach(peer -> record(socket, peer, false));
    }

    /** Wires up the connections that other programs made while it was inactive. */
    void activate(Socket socket) {
        List.copyOf(socket.peers).forEach(peer -> record(socket, peer, true));
    }

    void rename(Socket socket, String name) {
        String old = socket.name;
        for (String peer : List.copyOf(socket.peers)) {
            Socket other = sockets.get(peer);
            if (other != null && other.peers.remove(old)) {
                other.peers.add(name);
            }
        }
        sockets.remove(old);
        sockets.put(name, socket);
        socket.name = name;
        mirror.renamed(socket);
    }

    /** Takes a socket's wires to and from all but these vertices out of the graph. JACK's connections stay. */
    void unwire(Socket socket, Set<Vertex> own) {
        if (socket.terminal != null) {
            wire(socket.pin, socket.terminal, false);
        }
        for (String peer : socket.peers) {
            Socket other = sockets.get(peer);
            if (other != null && !own.contains(other.vertex)) {
                wire(socket.pin, other.pin, false);
            }
        }
    }

    /** The outlets whose signals meet at one outside port. */
    List<List<Pin>> summedOutlets() {
        Map<String, List<Pin>> byDestination = new HashMap<>();
        for (Socket socket : exported) {
            for (String peer : socket.peers) {
                // A board that rings out must not delay the one that plays.
                if (!socket.pin.isMidi() && !sockets.containsKey(peer) && !Engine.isOffstage(socket.name)) {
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
        mirror.catchUp();
        List<Port> ports = new ArrayList<>(jack.ports());
        sockets.values().stream().filter(socket -> socket.port == null).forEach(socket -> ports.add(socket.describe()));
        return ports;
    }

    @Override
    public @Nullable Port find(String name, boolean toUse) {
        Socket socket = sockets.get(name);
        return socket == null ? jack.find(name, toUse) : socket.describe();
    }

    @Override
    public List<String> peers(String port) {
        Socket socket = sockets.get(port);
        if (socket == null) {
            return jack.peers(port);
        }
        jack.awaitChanges();
        return List.copyOf(socket.peers);
    }

    @Override
    public boolean connect(String source, String destination) {
        Socket from = sockets.get(source);
        Socket to = sockets.get(destination);
        if (isInactive(from) || isInactive(to)) {
            return false;
        }
        if (from != null && to != null) {
            return from.pin.isSource()
                    && !to.pin.isSource()
                    && from.pin.isMidi() == to.pin.isMidi()
                    && rewire(from, to, true);
        }
        Socket socket = from == null ? to : from;
        if (socket != null) {
            mirror.portOf(socket);
        }
        return jack.connect(source, destination) && follow(source, destination, true);
    }

    /** A board that waits offstage is connected ahead of time, and its wires come alive with it. */
    private static boolean isInactive(@Nullable Socket socket) {
        return socket != null && !socket.vertex.isActive() && !Engine.isOffstage(socket.name);
    }

    @Override
    public boolean disconnect(String source, String destination) {
        Socket from = sockets.get(source);
        Socket to = sockets.get(destination);
        if (from != null && to != null && from.pin.isSource() && from.peers.contains(destination)) {
            return rewire(from, to, false);
        }
        if (from != null && to != null) {
            mirror.catchUp(); // so that JACK has it only if another program has just made it
        }
        return jack.disconnect(source, destination) && follow(source, destination, false);
    }

    private boolean rewire(Socket source, Socket sink, boolean connected) {
        record(source, sink.name, connected);
        engine.commit();
        mirror.rewired(source, sink);
        return true;
    }

    private boolean follow(String source, String destination, boolean connected) {
        Socket socket = sockets.getOrDefault(source, sockets.get(destination));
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
    void noticed(String source, String destination, boolean connected) {
        Socket socket = sockets.getOrDefault(source, sockets.get(destination));
        if (socket != null && socket.peers.contains(socket.name.equals(source) ? destination : source) != connected) {
            reread(List.of(socket));
        }
    }

    void noticesLost() {
        reread(sockets.values());
    }

    private void reread(Collection<Socket> doubtful) {
        mirror.catchUp();
        for (Socket socket : doubtful) {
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
    private void record(Socket socket, String peer, boolean connected) {
        Socket other = sockets.get(peer);
        note(socket, peer, connected);
        if (other == null) {
            wireOutside(socket);
        } else {
            note(other, socket.name, connected);
            wire(socket.pin, other.pin, connected && socket.vertex.isActive() && other.vertex.isActive());
        }
    }

    private static void note(Socket socket, String peer, boolean connected) {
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
    private void wireOutside(Socket socket) {
        boolean wanted = socket.vertex.isActive() && !sockets.keySet().containsAll(socket.peers);
        Pin pin = socket.pin;
        if (socket.terminal == null && wanted) {
            JackPort port = mirror.portOf(socket);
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

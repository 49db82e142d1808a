package dev.pedalhost.jack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.engine.Services;
import dev.pedalhost.graph.CrewTuner;
import dev.pedalhost.graph.Graph;
import dev.pedalhost.graph.Pin;
import dev.pedalhost.graph.Schedule;
import dev.pedalhost.graph.Vertex;
import dev.pedalhost.kernel.Crew;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Runs all plugins in one JACK client, in signal order. Control thread.
 *
 * <p>Every plugin port is a JACK port too, and every connection a JACK connection, so that other programs see and edit
 * the board as usual. The kernel touches only the ports whose connections lead outside.
 */
final class GraphEngine implements Engine, JackPatchbay.Router, AutoCloseable {
    private static final long TUNING_MILLIS = 250;

    /** A plugin's port: in JACK, and in the graph. */
    static final class Socket {
        final String name;
        final JackPort port;
        final Vertex vertex;
        final Pin pin;
        final Set<String> peers = new LinkedHashSet<>();
        @Nullable Pin terminal;

        Socket(String name, JackPort port, Vertex vertex, Pin pin) {
            this.name = name;
            this.port = port;
            this.vertex = vertex;
            this.pin = pin;
        }
    }

    final JackClient client;
    final Graph graph;

    private final Services services;
    private final JackPatchbay patchbay;
    private final JackNames names;
    private final CrewTuner tuner;
    private final Map<String, Socket> sockets = new HashMap<>();
    private final Set<Socket> exported = new LinkedHashSet<>();
    private volatile Schedule schedule;
    private volatile int latency;
    private @Nullable Future<?> tuning;
    private boolean terminalsChanged;

    GraphEngine(Services services, JackPatchbay patchbay, JackNames names, int threads) {
        this.services = services;
        this.patchbay = patchbay;
        this.names = names;
        client = JackClient.open(names.prefixed(JackNames.GRAPH), true);
        try {
            names.opened(JackNames.GRAPH, client.name());
            Crew crew = new Crew(threads, client.priority());
            client.own(crew);
            tuner = new CrewTuner(crew);
            graph = new Graph(services.kernel(), client.player(crew, true));
            schedule = graph.schedule();
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
        patchbay.setRouter(this);
    }

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public Seat seat(int instance, String displayName) {
        return new GraphSeat(this, instance, displayName);
    }

    @Override
    public int threadsInUse() {
        return tuner.threadsInUse();
    }

    @Override
    public int latency() {
        return latency;
    }

    Socket open(String name, JackPort port, Vertex vertex, Pin pin) {
        port.setAlias(names.prefixed(name));
        Socket socket = new Socket(name, port, vertex, pin);
        sockets.put(name, socket);
        return socket;
    }

    /** Cuts a socket's connections, in JACK and in the graph. */
    void isolate(Socket socket) {
        if (!socket.peers.isEmpty()) {
            socket.port.disconnect();
            patchbay.noteChange();
        }
        List.copyOf(socket.peers).forEach(peer -> record(socket, peer, false));
    }

    /** Its port may be closed after the next commit. */
    void close(Socket socket) {
        isolate(socket);
        if (socket.terminal != null) {
            graph.remove(socket.terminal);
        }
        sockets.remove(socket.name);
        exported.remove(socket);
    }

    @Override
    public boolean admits(String port) {
        Socket socket = sockets.get(port);
        return socket == null || socket.vertex.isActive();
    }

    @Override
    public void rewired(String source, String destination, boolean connected) {
        Socket socket = sockets.getOrDefault(source, sockets.get(destination));
        if (socket != null) {
            record(socket, socket.name.equals(source) ? destination : source, connected);
            commit();
        }
    }

    /** A notice can be older than the host's own later edits, so where it disagrees it only prompts a fresh look. */
    void noticed(String source, String destination, boolean connected) {
        Socket socket = sockets.getOrDefault(source, sockets.get(destination));
        if (socket != null && socket.peers.contains(socket.name.equals(source) ? destination : source) != connected) {
            reread(socket);
            commit();
        }
    }

    void noticesLost() {
        sockets.values().forEach(this::reread);
        commit();
    }

    private void reread(Socket socket) {
        List<String> actual = patchbay.peers(socket.name);
        List.copyOf(socket.peers).stream().filter(peer -> !actual.contains(peer)).forEach(peer -> record(socket, peer, false));
        actual.forEach(peer -> record(socket, peer, true));
    }

    /** Notes a connection at both of its ends, and wires it up if those are active. */
    void record(Socket socket, String peer, boolean connected) {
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
            socket.terminal = pin.isSource() ? graph.addOutlet(socket.port, pin.isMidi()) : graph.addInlet(socket.port, pin.isMidi());
        }
        if (socket.terminal != null) {
            wire(pin, socket.terminal, wanted);
            terminalsChanged = true;
        }
        if (socket.terminal != null && pin.isSource()) {
            exported.add(socket);
        } else if (socket.terminal != null && !wanted) {
            graph.remove(socket.terminal);
            socket.terminal = null;
        }
    }

    void commit() {
        Map<String, List<Pin>> byDestination = new HashMap<>();
        for (Socket socket : exported) {
            for (String peer : socket.peers) {
                if (!socket.pin.isMidi() && !sockets.containsKey(peer)) {
                    byDestination.computeIfAbsent(peer, name -> new ArrayList<>()).add(requireNonNull(socket.terminal));
                }
            }
        }
        graph.setSummedOutlets(List.copyOf(byDestination.values()));
        graph.commit();
        if (terminalsChanged || latency > 0 || graph.latency() > 0) {
            client.recomputeLatencies();
        }
        terminalsChanged = false;
        latency = graph.latency();
        schedule = graph.schedule();
        if (tuner.matters(schedule) && tuning == null) {
            tuning = services.timers().every(TUNING_MILLIS, () -> tuner.tune(schedule));
        } else if (!tuner.matters(schedule) && tuning != null) {
            tuning.cancel(false);
            tuning = null;
            tuner.tune(schedule);
        }
    }

    @Override
    public void close() {
        graph.close();
        client.close();
    }
}

package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay.Port;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.audio.graph.engine.GraphPatchbay;
import dev.pedalhost.core.audio.graph.engine.GraphPort;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackConnection;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.audio.jack.NoteTrackers;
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
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins the graph engine's ports to JACK's. A port with a connection that leads outside the graph gets a terminal, at
 * which the kernel exchanges its signal with JACK. Control thread only.
 */
final class JackGraphPatchbay extends GraphPatchbay {
    /** Is told of each new plan after it has been committed. */
    @FunctionalInterface
    interface CommitListener {
        void committed(boolean terminalsChanged);
    }

    private final JackPatchbay jack;
    private final JackPortPublisher publisher;
    private final NoteTrackers notes;
    private final OutsideFades fades;
    private final JackClient client;
    private final CommitListener listener;
    private final Map<GraphPort, Pin> terminals = new LinkedHashMap<>();
    private boolean terminalsChanged;

    JackGraphPatchbay(
            Graph graph,
            JackClient client,
            JackConnection connection,
            JackPortPublisher publisher,
            CommitListener listener) {
        super(graph);
        jack = connection.patchbay();
        notes = connection.notes();
        this.client = client;
        fades = new OutsideFades(graph, client, jack, this::commit);
        this.publisher = publisher;
        this.listener = listener;
    }

    /** Makes a new plan, unless only a board on standby was edited, which changes nothing that runs. */
    @Override
    protected void commit() {
        if (graph().isEdited() || terminalsChanged) {
            graph().setSummedOutlets(summedOutlets());
            graph().commit();
            listener.committed(terminalsChanged);
            terminalsChanged = false;
        }
        publisher.flushRenames();
    }

    @Override
    protected boolean isLive() {
        return client.isRunning();
    }

    /** Makes a new plan even though nothing was edited. */
    void replan() {
        graph().markEdited();
        commit();
    }

    /** Makes a plan without the fades and releases that have finished. */
    void dropTransients() {
        if (graph().hasTransients()) {
            replan();
        }
    }

    @Override
    protected void add(GraphPort port) {
        super.add(port);
        publisher.added(port);
    }

    @Override
    protected void remove(GraphPort port) {
        super.remove(port);
        removeTerminal(port);
        publisher.removed(port);
    }

    private void removeTerminal(GraphPort port) {
        Pin terminal = terminals.remove(port);
        if (terminal != null) {
            notes.untrack(publisher.jackPortOf(port));
            graph().remove(terminal);
        }
    }

    @Override
    protected void release(GraphPort port) {
        publisher.unregister(port);
    }

    @Override
    protected void isolate(GraphPort port) {
        if (publisher.isRegistered(port) && !port.peers().isEmpty()) {
            publisher.jackPortOf(port).disconnect();
            jack.noteChange();
        }
        super.isolate(port);
    }

    @Override
    protected void rename(GraphPort port, String name) {
        super.rename(port, name);
        publisher.renamed(port);
    }

    @Override
    protected void unroute(GraphPort port, Set<Vertex> own) {
        Pin terminal = terminals.get(port);
        if (terminal != null) {
            route(port.pin(), terminal, false);
        }
        super.unroute(port, own);
    }

    /** Returns the groups of outlets whose signals meet at one outside port. */
    private List<List<Pin>> summedOutlets() {
        Map<String, List<Pin>> byDestination = new HashMap<>();
        terminals.forEach((port, terminal) -> {
            // A board that rings out must not delay the one that plays.
            if (port.pin().isSource() && !port.pin().isMidi() && !Engine.isOnStandby(port.name())) {
                for (String peer : port.peers()) {
                    if (portNamed(peer) == null) {
                        byDestination
                                .computeIfAbsent(peer, name -> new ArrayList<>())
                                .add(terminal);
                    }
                }
            }
        });
        return List.copyOf(byDestination.values());
    }

    @Override
    public List<Port> ports() {
        publisher.flush();
        List<Port> ports = new ArrayList<>(jack.ports());
        graphPorts().stream().filter(port -> !publisher.isRegistered(port)).forEach(port -> ports.add(port.describe()));
        return ports;
    }

    @Override
    public @Nullable Port find(String name, boolean toUse) {
        return portNamed(name) == null ? jack.find(name, toUse) : super.find(name, toUse);
    }

    @Override
    public @Nullable String deviceNameOf(String port) {
        return jack.deviceNameOf(port);
    }

    @Override
    public List<String> peers(String name) {
        if (portNamed(name) == null) {
            return jack.peers(name);
        }
        jack.awaitChanges();
        return super.peers(name);
    }

    @Override
    public boolean connect(String source, String destination) {
        if (portNamed(source) != null && portNamed(destination) != null) {
            return super.connect(source, destination);
        }
        GraphPort port = ownEnd(source, destination);
        if (port != null) {
            if (!isConnectable(port)) {
                return false;
            }
            publisher.jackPortOf(port);
        }
        return editInJack(source, destination, true);
    }

    @Override
    public boolean disconnect(String source, String destination) {
        if (super.disconnect(source, destination)) {
            return true;
        }
        if (portNamed(source) != null && portNamed(destination) != null) {
            // After this flush, JACK has the connection only if another program has just made it.
            publisher.flush();
        }
        return editInJack(source, destination, false);
    }

    @Override
    protected void setConnected(GraphPort source, GraphPort sink, boolean connected) {
        super.setConnected(source, sink, connected);
        publisher.connectionChanged(source, sink);
    }

    /** Returns the end of a connection that is in the graph, or null if neither is. */
    private @Nullable GraphPort ownEnd(String source, String destination) {
        GraphPort port = portNamed(source);
        return port == null ? portNamed(destination) : port;
    }

    /** Makes or cuts a connection in JACK, with a fade if one end is a plugin's audio port, and records it. */
    private boolean editInJack(String source, String destination, boolean connected) {
        BooleanSupplier edit =
                () -> connected ? jack.connect(source, destination) : jack.disconnect(source, destination);
        GraphPort port = ownEnd(source, destination);
        if (port == null) {
            return edit.getAsBoolean();
        }
        String peer = port.name().equals(source) ? destination : source;
        BooleanSupplier editAndRecord = () -> {
            boolean done = edit.getAsBoolean();
            if (done) {
                record(port, peer, connected);
            }
            return done;
        };
        Pin terminal = terminals.get(port);
        boolean wasConnected = port.peers().contains(peer);
        boolean changesSound = wasConnected != connected && isLive() && isHeardOutside(peer);
        List<String> staying = port.peers().stream()
                .filter(other -> !other.equals(peer) && isHeardOutside(other))
                .toList();
        boolean done = (terminal == null || !changesSound)
                ? editAndRecord.getAsBoolean()
                : fades.around(port.pin(), terminal, staying, editAndRecord);
        if (done && changesSound) {
            jack.awaitChanges();
        } // or the fade could end before the change is in force
        commit();
        return done;
    }

    private boolean isHeardOutside(String port) {
        return portNamed(port) == null && !PeakMeters.isMeter(port);
    }

    @Override
    public PortInfo.@Nullable Range publishedRange(String port) {
        return jack.publishedRange(port);
    }

    /**
     * Follows JACK's notification of a connection. That can be older than the host's own later edits, so where the two
     * disagree, JACK is asked again.
     */
    void followJack(String source, String destination, boolean connected) {
        GraphPort port = ownEnd(source, destination);
        if (port != null && port.peers().contains(port.name().equals(source) ? destination : source) != connected) {
            reread(List.of(port));
        }
    }

    /** Reads every port's connections from JACK. */
    void rereadAll() {
        reread(graphPorts());
    }

    private void reread(Collection<GraphPort> ports) {
        publisher.flush();
        for (GraphPort port : ports) {
            Set<String> actual = new HashSet<>(jack.peers(port.name()));
            Set<String> either = new LinkedHashSet<>(port.peers());
            either.addAll(actual);
            for (String peer : either) {
                GraphPort other = portNamed(peer);
                if (publisher.isRegistered(port) && (other == null || publisher.isRegistered(other))) {
                    record(port, peer, actual.contains(peer));
                }
            }
        }
        commit();
    }

    /**
     * Adds or removes the port's terminal. An outlet stays once it has been used, to keep its JACK buffer silent: JACK
     * mixes that buffer into the inputs that it is connected to.
     */
    @Override
    protected void routeOutside(GraphPort port) {
        boolean wanted = port.isActive() && port.peers().stream().anyMatch(peer -> portNamed(peer) == null);
        Pin pin = port.pin();
        if (wanted && !terminals.containsKey(port)) {
            JackPort jackPort = publisher.jackPortOf(port);
            Pin added = pin.isSource()
                    ? graph().addOutlet(jackPort, pin.isMidi())
                    : graph().addInlet(jackPort, pin.isMidi());
            terminals.put(port, added);
            if (pin.isMidi()) {
                graph().setPortNotes(added, notes.track(jackPort, !pin.isSource(), true));
            }
        }
        Pin terminal = terminals.get(port);
        if (terminal == null) {
            return;
        }
        // A MIDI output stays routed, so that its notes are still known when JACK reports the cut.
        if (wanted || !(pin.isMidi() && pin.isSource() && port.isActive())) {
            route(pin, terminal, wanted);
        }
        graph().setToCard(terminal, pin.isSource() && jack.includesCard(port.peers()));
        terminalsChanged = true;
        if (!pin.isSource() && !wanted) {
            removeTerminal(port);
        }
    }
}

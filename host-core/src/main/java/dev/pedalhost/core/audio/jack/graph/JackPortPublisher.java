package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.graph.engine.GraphPort;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackNames;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Publishes the graph engine's ports and inner connections to JACK, so that other programs can see and edit the board.
 *
 * <p>The sound does not depend on this, and jackd copies its whole connection table in each cycle that has a change. So connections, and the ports of a whole board, are sent in the pauses between commands, many at a time. Control thread only.
 */
final class JackPortPublisher {
    private static final long PAUSE_MILLIS = 2;

    private record Ends(GraphPort source, GraphPort sink) {}

    private final HostContext context;
    private final JackClient client;
    private final JackPatchbay jack;
    private final JackNames names;

    /**
     * The JACK port of each registered port. A port is missing until it has been registered, and permanently if JACK
     * has no room for it.
     */
    private final Map<GraphPort, JackPort> registered = new HashMap<>();

    private final Set<GraphPort> pendingPorts = new LinkedHashSet<>();
    private final Set<Ends> pendingConnections = new LinkedHashSet<>();
    private final List<GraphPort> pendingRenames = new ArrayList<>();
    private final Runnable workSoon;
    private long lastEdit;
    private boolean warned;

    JackPortPublisher(HostContext context, JackClient client, JackPatchbay jack, JackNames names) {
        this.context = context;
        this.client = client;
        this.jack = jack;
        this.names = names;
        workSoon =
                context.timers().throttled(PAUSE_MILLIS, () -> context.control().later(this::workInPause));
    }

    /** Publishes a port. One that joins the playing board is registered at once, since its client may connect it next. */
    void added(GraphPort port) {
        if (Engine.isOnStandby(port.name())) {
            pendingPorts.add(port);
            edited();
        } else {
            registerOrWarn(port);
        }
    }

    void connectionChanged(GraphPort source, GraphPort sink) {
        pendingConnections.add(new Ends(source, sink));
        edited();
    }

    /** Drops the pending changes of a port. Its JACK port stays until {@link #unregister}. */
    void removed(GraphPort port) {
        pendingPorts.remove(port);
        pendingConnections.removeIf(
                ends -> ends.source().equals(port) || ends.sink().equals(port));
    }

    private void edited() {
        lastEdit = System.nanoTime();
        workSoon.run();
    }

    private void workInPause() {
        boolean paused = System.nanoTime() - lastEdit >= TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS);
        while (paused && !context.control().hasQueue() && sendNext()) {
            // The queue is checked after each request, so that a command waits for one request at most.
        }
        if (!pendingPorts.isEmpty() || !pendingConnections.isEmpty()) {
            workSoon.run();
        }
    }

    /** Sends all pending ports and connections to JACK now. */
    void flush() {
        while (sendNext()) {
            // Each call in the condition sends one change.
        }
    }

    /** Sends one pending change to JACK. Returns false if there was none. */
    private boolean sendNext() {
        assert ControlThread.isCurrent();
        if (!pendingPorts.isEmpty()) {
            registerOrWarn(pendingPorts.iterator().next());
            return true;
        }
        if (pendingConnections.isEmpty()) {
            return false;
        }
        Ends ends = pendingConnections.iterator().next();
        pendingConnections.remove(ends);
        if (isRegistered(ends.source()) && isRegistered(ends.sink())) {
            String sink = ends.sink().name();
            jack.setConnected(ends.source().name(), sink, ends.source().peers().contains(sink));
        }
        return true;
    }

    private void registerOrWarn(GraphPort port) {
        try {
            jackPortOf(port);
        } catch (HostException e) {
            if (!warned && !client.isLost()) {
                context.events()
                        .warn("JACK has no room for " + port.name() + " or later ports; they work among plugins only");
            }
            warned = true;
        }
    }

    /** Notes that a port has a new name. {@link #flushRenames} must follow before anything else is asked of JACK. */
    void renamed(GraphPort port) {
        pendingRenames.add(port);
    }

    /** Renames the JACK ports in the order of the edits, since one port's old name may be the next one's new name. */
    void flushRenames() {
        for (GraphPort port : pendingRenames) {
            JackPort jackPort = registered.get(port);
            if (jackPort != null) {
                jackPort.rename(port.name());
                jackPort.setAlias(aliasOf(port));
                jack.awaitPort(port.name(), true);
            }
        }
        pendingRenames.clear();
    }

    /** Unregisters the JACK port of a removed port. No plan may use it any more. */
    void unregister(GraphPort port) {
        JackPort jackPort = registered.remove(port);
        if (jackPort != null) {
            jackPort.close();
            jack.awaitPort(port.name(), false);
        }
    }

    private String aliasOf(GraphPort port) {
        return Engine.isOnStandby(port.name()) ? "" : names.prefixed(port.name());
    }

    boolean isRegistered(GraphPort port) {
        return registered.containsKey(port);
    }

    /** Returns the JACK port of a port, and registers it first if need be. */
    JackPort jackPortOf(GraphPort port) {
        JackPort jackPort = registered.get(port);
        if (jackPort == null) {
            pendingPorts.remove(port);
            jackPort = client.register(port.name(), port.info());
            registered.put(port, jackPort);
            jackPort.setAlias(aliasOf(port));
            jack.awaitPort(port.name(), true);
            if (!port.label().isEmpty()) {
                jackPort.setProperty(JackPort.PRETTY_NAME, port.label());
            }
        }
        return jackPort;
    }
}

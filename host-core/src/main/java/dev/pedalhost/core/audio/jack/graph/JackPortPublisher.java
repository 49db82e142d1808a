package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackNames;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.model.failure.HostException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Shows the graph engine's ports and inner connections in JACK, so that other programs can see and edit the board.
 *
 * <p>The sound does not depend on it, and jackd copies its whole connection table in each cycle that has a change. So
 * it works in the pauses between commands, many changes at a time. Control thread.
 */
public final class JackPortPublisher {
    private static final long PAUSE_MILLIS = 2;

    private final HostContext context;
    private final JackClient client;
    private final JackPatchbay jack;
    private final JackNames names;
    private final Set<GraphPort> unregistered = new LinkedHashSet<>();

    /** Source and sink, whose connection may differ in JACK. */
    private final Set<List<GraphPort>> unsettled = new LinkedHashSet<>();

    private final List<GraphPort> misnamed = new ArrayList<>();
    private final Runnable workSoon;
    private long lastEdit;
    private boolean warned;

    public JackPortPublisher(HostContext context, JackClient client, JackPatchbay jack, JackNames names) {
        this.context = context;
        this.client = client;
        this.jack = jack;
        this.names = names;
        workSoon =
                context.timers().throttled(PAUSE_MILLIS, () -> context.control().later(this::workInPause));
    }

    void added(GraphPort socket) {
        unregistered.add(socket);
        edited();
    }

    void rewired(GraphPort source, GraphPort sink) {
        unsettled.add(List.of(source, sink));
        edited();
    }

    /** Its JACK port, if it has one, is for {@link #closePortOf}. */
    void removed(GraphPort socket) {
        unregistered.remove(socket);
        unsettled.removeIf(pair -> pair.contains(socket));
    }

    private void edited() {
        lastEdit = System.nanoTime();
        workSoon.run();
    }

    private void workInPause() {
        boolean paused = System.nanoTime() - lastEdit >= TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS);
        while (paused && !context.control().hasQueue() && step()) {
            // One request at a time, so that a command waits for one at most.
        }
        if (!unregistered.isEmpty() || !unsettled.isEmpty()) {
            workSoon.run();
        }
    }

    /** On return JACK has been told everything. */
    public void catchUp() {
        while (step()) {
            // Until nothing is left.
        }
    }

    private boolean step() {
        if (!unregistered.isEmpty()) {
            registerOrWarn(unregistered.iterator().next());
            return true;
        }
        if (unsettled.isEmpty()) {
            return false;
        }
        List<GraphPort> pair = unsettled.iterator().next();
        unsettled.remove(pair);
        GraphPort source = pair.get(0);
        GraphPort sink = pair.get(1);
        if (source.port != null && sink.port != null) {
            jack.rewire(source.name, sink.name, source.peers.contains(sink.name));
        }
        return true;
    }

    private void registerOrWarn(GraphPort socket) {
        try {
            portOf(socket);
        } catch (HostException e) {
            if (!warned && !client.isLost()) {
                context.events()
                        .warn("JACK has no room for " + socket.name + " or later ports; they work among plugins only");
            }
            warned = true;
        }
    }

    /** {@link #renameNow} must follow before anything else is asked of JACK. */
    void renamed(GraphPort socket) {
        misnamed.add(socket);
    }

    /** In the order in which they were renamed, since one's old name may be the next one's new name. */
    void renameNow() {
        for (GraphPort socket : misnamed) {
            if (socket.port != null) {
                socket.port.rename(socket.name);
                socket.port.setAlias(aliasOf(socket));
                jack.awaitPort(socket.name, true);
            }
        }
        misnamed.clear();
    }

    /** Once no plan uses it. */
    void closePortOf(GraphPort socket) {
        if (socket.port != null) {
            socket.port.close();
            jack.awaitPort(socket.name, false);
        }
    }

    private String aliasOf(GraphPort socket) {
        return Engine.isOnStandby(socket.name) ? "" : names.prefixed(socket.name);
    }

    /** Registers it now, if need be. */
    JackPort portOf(GraphPort socket) {
        if (socket.port == null) {
            unregistered.remove(socket);
            socket.port = client.register(socket.name, socket.info);
            socket.port.setAlias(aliasOf(socket));
            jack.awaitPort(socket.name, true);
            if (!socket.label.isEmpty()) {
                socket.port.describe(JackPort.PRETTY_NAME, socket.label);
            }
        }
        return socket.port;
    }
}

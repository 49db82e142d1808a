package dev.pedalhost.jack;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Services;
import dev.pedalhost.failure.HostException;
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
final class Mirror {
    private static final long PAUSE_MILLIS = 2;

    private final Services services;
    private final JackClient client;
    private final JackPatchbay jack;
    private final JackNames names;
    private final Set<Socket> unregistered = new LinkedHashSet<>();

    /** Source and sink, whose connection may differ in JACK. */
    private final Set<List<Socket>> unsettled = new LinkedHashSet<>();

    private final List<Socket> misnamed = new ArrayList<>();
    private final Runnable workSoon;
    private long lastEdit;
    private boolean warned;

    Mirror(Services services, JackClient client, JackPatchbay jack, JackNames names) {
        this.services = services;
        this.client = client;
        this.jack = jack;
        this.names = names;
        workSoon = services.timers()
                .throttled(PAUSE_MILLIS, () -> services.control().later(this::workInPause));
    }

    void added(Socket socket) {
        unregistered.add(socket);
        edited();
    }

    void rewired(Socket source, Socket sink) {
        unsettled.add(List.of(source, sink));
        edited();
    }

    /** Its JACK port, if it has one, is for {@link #closePortOf}. */
    void removed(Socket socket) {
        unregistered.remove(socket);
        unsettled.removeIf(pair -> pair.contains(socket));
    }

    private void edited() {
        lastEdit = System.nanoTime();
        workSoon.run();
    }

    private void workInPause() {
        boolean paused = System.nanoTime() - lastEdit >= TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS);
        while (paused && !services.control().hasQueue() && step()) {
            // One request at a time, so that a command waits for one at most.
        }
        if (!unregistered.isEmpty() || !unsettled.isEmpty()) {
            workSoon.run();
        }
    }

    /** On return JACK has been told everything. */
    void catchUp() {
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
        List<Socket> pair = unsettled.iterator().next();
        unsettled.remove(pair);
        Socket source = pair.get(0);
        Socket sink = pair.get(1);
        if (source.port != null && sink.port != null) {
            jack.rewire(source.name, sink.name, source.peers.contains(sink.name));
        }
        return true;
    }

    private void registerOrWarn(Socket socket) {
        try {
            portOf(socket);
        } catch (HostException e) {
            if (!warned && !client.isLost()) {
                services.events()
                        .warn("JACK has no room for " + socket.name + " or later ports; they work among plugins only");
            }
            warned = true;
        }
    }

    /** {@link #renameNow} must follow before anything else is asked of JACK. */
    void renamed(Socket socket) {
        misnamed.add(socket);
    }

    /** In the order in which they were renamed, since one's old name may be the next one's new name. */
    void renameNow() {
        for (Socket socket : misnamed) {
            if (socket.port != null) {
                socket.port.rename(socket.name);
                socket.port.setAlias(aliasOf(socket));
                jack.awaitPort(socket.name, true);
            }
        }
        misnamed.clear();
    }

    /** Once no plan uses it. */
    void closePortOf(Socket socket) {
        if (socket.port != null) {
            socket.port.close();
            jack.awaitPort(socket.name, false);
        }
    }

    private String aliasOf(Socket socket) {
        return Engine.isOffstage(socket.name) ? "" : names.prefixed(socket.name);
    }

    /** Registers it now, if need be. */
    JackPort portOf(Socket socket) {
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

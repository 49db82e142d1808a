package dev.pedalhost.core.rack.routing;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.event.HostEvent;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Records the connections as they were last seen, for use when JACK can no longer be asked. It is thread-safe. */
final class KnownConnections {
    /**
     * How long a cut connection is remembered. A server that stops removes its ports first, and the connections that it
     * cuts in doing so are still part of the board.
     */
    private static final long GRACE_NANOS = 2_000_000_000;

    private final Set<Connection> present = new LinkedHashSet<>();
    private final Map<Connection, Long> cutAt = new LinkedHashMap<>();

    synchronized void on(HostEvent event) {
        if (event instanceof HostEvent.ConnectionChanged change) {
            Connection connection = new Connection(change.source(), change.destination());
            if (change.connected()) {
                present.add(connection);
            } else if (present.remove(connection)) {
                cutAt.put(connection, System.nanoTime());
                expire();
            }
        } else if (event instanceof HostEvent.InstanceRemoved removed) {
            forget(removed.instance());
        } else if (event instanceof HostEvent.InstanceActivated change && !change.active()) {
            forget(change.instance());
        } else if (event instanceof HostEvent.ServerGone) {
            expire();
            present.addAll(cutAt.keySet());
        }
    }

    private void expire() {
        cutAt.values().removeIf(time -> System.nanoTime() - time > GRACE_NANOS);
    }

    private void forget(int instance) {
        String client = Engine.portOf(instance, "");
        Predicate<Connection> its =
                each -> each.source().startsWith(client) || each.destination().startsWith(client);
        present.removeIf(its);
        cutAt.keySet().removeIf(its);
    }

    /**
     * Records a connection between two instances, because JACK sends no notification for one that was made on standby.
     * Other connections are left to JACK's notifications, since an outside name may be an alias.
     */
    synchronized void made(Connection connection) {
        if (Engine.isOfInstance(connection.source()) && Engine.isOfInstance(connection.destination())) {
            present.add(connection);
        }
    }

    /** Forgets a connection that was cut on request, so that it is not restored if the server stops. */
    synchronized void cut(Connection connection) {
        present.remove(connection);
        cutAt.remove(connection);
    }

    synchronized List<Connection> all() {
        return List.copyOf(present);
    }
}

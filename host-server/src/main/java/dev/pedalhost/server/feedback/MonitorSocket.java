package dev.pedalhost.server.feedback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds the outgoing connection that {@code monitor} opens, and sends it the control values that meet the conditions of
 * {@code param_monitor}. It is thread-safe.
 */
public final class MonitorSocket {
    private static final int MAX_WAITING = 1024;
    private static final int MAX_CONDITIONS = 4096;
    private static final int CONNECT_MILLIS = 1000;

    private static final class Condition {
        final Control control;
        final Predicate<Float> holds;
        float lastSent;

        Condition(Control control, Predicate<Float> holds) {
            this.control = control;
            this.holds = holds;
        }
    }

    /**
     * An open connection and its queue. It has its own writer thread, so that a peer that never reads blocks nobody
     * else.
     */
    private record Peer(Socket socket, BlockingQueue<String> waiting, Thread writer) {}

    private final List<Condition> conditions = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Peer> peer = new AtomicReference<>();

    public void listenTo(Events events) {
        events.listen((event, requester) -> {
            if (!conditions.isEmpty()) {
                on(event);
            }
        });
    }

    public boolean isConnected() {
        return peer.get() != null;
    }

    /**
     * Connects to a TCP port, and returns false if nothing listens there. It always uses the loopback address, so that
     * no client can make the host connect to other machines.
     */
    public boolean connect(int port) {
        if (port < 1 || port > 65_535) {
            throw new Refusal(Status.REFUSED, "TCP ports go from 1 to 65535");
        }
        Socket socket = new Socket();
        BlockingQueue<String> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
        Peer fresh = new Peer(socket, waiting, Threads.daemon("monitor", () -> write(socket, waiting)));
        try {
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), CONNECT_MILLIS);
            socket.setTcpNoDelay(true);
        } catch (IOException e) {
            close(fresh);
            return false;
        }
        fresh.writer().start();
        close(peer.getAndSet(fresh));
        return true;
    }

    public void disconnect() {
        close(peer.getAndSet(null));
    }

    private static void close(@Nullable Peer old) {
        if (old != null) {
            old.writer().interrupt();
            try {
                old.socket().close();
            } catch (IOException e) {
                // The socket is closed despite the error.
            }
        }
    }

    private static void write(Socket socket, BlockingQueue<String> waiting) {
        try (socket) {
            while (true) {
                socket.getOutputStream().write((waiting.take() + '\0').getBytes(UTF_8));
            }
        } catch (IOException | InterruptedException ended) {
            // The peer has gone, or the connection is being closed.
        }
    }

    public void watch(Control control, String operator, float limit) {
        if (control.port().index() < 0) {
            throw new Refusal(Status.UNKNOWN_SYMBOL, "only a plugin's own controls can be monitored");
        }
        if (conditions.size() >= MAX_CONDITIONS) {
            throw new Refusal(Status.FULL, "there can be " + MAX_CONDITIONS + " conditions at most");
        }
        Condition condition = new Condition(
                control,
                switch (operator) {
                    case ">" -> value -> value > limit;
                    case ">=" -> value -> value >= limit;
                    case "<" -> value -> value < limit;
                    case "<=" -> value -> value <= limit;
                    case "==" -> value -> value == limit;
                    case "!=" -> value -> value != limit;
                    default ->
                        throw new Refusal(
                                Status.BAD_OPERATOR_OR_LIST,
                                Words.quoteForMessage(operator) + " is not one of > >= < <= == !=");
                });
        conditions.add(condition);
        check(condition, control.get());
    }

    private void on(HostEvent event) {
        if (event instanceof HostEvent.InstanceRemoved removed) {
            conditions.removeIf(condition -> condition.control.instance() == removed.instance());
        } else if (event instanceof HostEvent.ControlChanged change) {
            for (Condition condition : conditions) {
                if (condition.control.instance() == change.instance()
                        && condition.control.symbol().equals(change.symbol())) {
                    check(condition, change.value());
                }
            }
        }
    }

    private synchronized void check(Condition condition, float value) {
        Peer present = peer.get();
        Control control = condition.control;
        if (present != null
                && value != condition.lastSent
                && condition.holds.test(value)
                && present.waiting()
                        .offer("monitor " + control.instance() + " " + control.symbol() + " "
                                + Numbers.fixed(value, 6))) {
            condition.lastSent = value;
        }
    }
}

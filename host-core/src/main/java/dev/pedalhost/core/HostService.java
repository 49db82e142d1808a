package dev.pedalhost.core;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a host running. A {@link Host} lasts only as long as its JACK server, so when that stops and comes back, a
 * fresh host is opened and takes over the board. Any thread.
 */
public final class HostService implements AutoCloseable {
    private static final long RETRY_NANOS = 300_000_000;

    private final @Nullable Supplier<Host> opener;
    private final List<Consumer<Host>> listeners = new CopyOnWriteArrayList<>();
    private final Object reconnecting = new Object();
    private volatile Host host;
    private volatile boolean closed;

    private HostService(Host host, @Nullable Supplier<Host> opener) {
        this.host = host;
        this.opener = opener;
    }

    /** Wraps a host that is not replaced when its server stops. */
    public static HostService of(Host host) {
        return new HostService(host, null);
    }

    /** Opens a host now, and another with the same opener after each restart of JACK. */
    public static HostService reconnecting(Supplier<Host> opener) {
        HostService service = new HostService(opener.get(), opener);
        service.forEachHost(service::watchServer);
        return service;
    }

    /** Returns the host that serves at present. */
    public Host host() {
        return host;
    }

    /** Passes the present host to a listener now, and each later host just before it starts to serve. */
    public synchronized void forEachHost(Consumer<Host> listener) {
        listeners.add(listener);
        listener.accept(host);
    }

    private void watchServer(Host watched) {
        watched.events().listen((event, requester) -> {
            if (event instanceof HostEvent.ServerGone) {
                startReconnecting(watched);
            }
        });
        if (watched.driver().isLost()) {
            startReconnecting(watched);
        }
    }

    private void startReconnecting(Host lost) {
        Threads.start("jack-reconnect", () -> {
            synchronized (reconnecting) {
                reconnect(lost);
            }
        });
    }

    /**
     * Tries until a fresh host has replaced {@code lost}. It must not go on to serve that one's loss too: a client may be opened
     * only after the lost ones are closed, which {@link HostEvent.ServerGone} tells, or libjack frees them a second time.
     */
    private void reconnect(Host lost) {
        String lastCause = "";
        while (true) {
            LockSupport.parkNanos(RETRY_NANOS);
            if (closed || !lost.equals(host)) {
                return;
            }
            try {
                moveTo(requireNonNull(opener).get());
            } catch (RuntimeException e) {
                // A server that is still starting can refuse in several ways, so every failure leads to another try.
                String cause = e instanceof HostException ? String.valueOf(e.getMessage()) : e.toString();
                if (!cause.equals(lastCause)
                        && !(e instanceof HostException failure && failure.reason() == Reason.NO_JACK_SERVER)) {
                    lost.events().warn("cannot rebuild the board yet: " + cause);
                    lastCause = cause;
                }
            }
        }
    }

    /**
     * Rebuilds the board in a fresh host, and closes the old one. If that fails, or the fresh host loses its server too, it is closed
     * instead.
     */
    private synchronized void moveTo(Host fresh) {
        Host old = host;
        Handover handover = new Handover(old, fresh);
        try {
            if (!closed) {
                handover.rebuild();
            }
        } catch (RuntimeException e) {
            fresh.close();
            throw e;
        }
        if (closed || fresh.driver().isLost()) {
            fresh.close();
            return;
        }
        listeners.forEach(listener -> listener.accept(fresh));
        host = fresh;
        handover.finish();
        old.close();
        fresh.events().report(new HostEvent.ServerBack());
    }

    @Override
    public synchronized void close() {
        host.close();
        closed = true;
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.audio.jack.JackDriver;
import dev.pedalhost.core.audio.jack.JackSession;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Systemd;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.net.Server;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/** A host with its dispatcher and its ports. When JACK is lost and returns, another host takes the first one's place. */
final class RunningServer {
    private static final long RETRY_NANOS = 300_000_000;

    final Server server;
    final Dispatcher dispatcher;

    private final HostFlags flags;
    private final HostOptions options;
    private final JackSession.Handler session;
    private final Lifetime lifetime;
    private final Object returning = new Object();
    private volatile boolean closed;

    /** Clients are kept waiting until {@link #serve}. */
    RunningServer(HostFlags flags, HostOptions options, JackSession.Handler session, Lifetime lifetime) {
        this.flags = flags;
        this.options = options;
        this.session = session;
        this.lifetime = lifetime;
        if (flags.webPort != null) {
            flags.folders().create();
        }
        server = new Server(flags.server());
        try {
            dispatcher = new Dispatcher(openHost(), Main.VERSION, flags.folders());
            lifetime.ifLate(JackDriver::deactivateClients);
        } catch (HostException e) {
            server.close();
            throw e.reason() != Reason.NO_JACK_SERVER
                    ? e
                    : HostException.refused(
                            "no JACK server is running; start one, or add --jack auto to have one started");
        }
    }

    void serve() {
        server.serve(dispatcher, Log::say, () -> lifetime.askToEnd(0));
        try {
            Systemd.notifyReady();
        } catch (IOException e) {
            Log.say(HostException.cannot("tell systemd that the host is ready", e)
                    .explanation());
        }
        if (flags.webPort != null) {
            Log.say("the panel is at " + server.panelAddress());
        }
    }

    private Host openHost() {
        Function<String, Host> opener =
                name -> Host.open(options, flags.jack(name, session), (event, requester) -> on(event));
        return flags.jack == HostFlags.Jack.AUTO ? AutoJack.open(opener, lifetime) : opener.apply("");
    }

    private void on(HostEvent event) {
        Log.tell(event, flags.verbose);
        if (event instanceof HostEvent.ServerGone) {
            Log.say("the JACK server has stopped; the board will be rebuilt when it is back");
            Threads.start("jack-return", () -> {
                synchronized (returning) {
                    awaitServer();
                }
            });
        }
    }

    private void awaitServer() {
        while (!closed) {
            LockSupport.parkNanos(RETRY_NANOS);
            if (!dispatcher.host().driver().isLost()) {
                return; // it was a host that never took over
            }
            try {
                Host fresh = openHost();
                if (moveTo(fresh)) {
                    Log.say("the JACK server is back, at " + fresh.driver().sampleRate() + " Hz and "
                            + fresh.driver().period() + " frames");
                    return;
                }
            } catch (HostException notYet) {
                // A server that is starting refuses in more ways than one.
            }
        }
    }

    private synchronized boolean moveTo(Host fresh) {
        if (closed) {
            fresh.close();
            return false;
        }
        return dispatcher.moveTo(fresh, Log::say);
    }

    synchronized void close() {
        if (!closed) {
            closed = true;
            server.close();
            dispatcher.close();
            dispatcher.host().close();
        }
    }
}

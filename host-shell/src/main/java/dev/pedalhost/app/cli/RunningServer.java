package dev.pedalhost.app.cli;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.jack.JackDriver;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.audio.jack.JackSession;
import dev.pedalhost.core.card.PrivateServer;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Systemd;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.net.Server;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Owns a running host, its dispatcher and its TCP server, all configured from the flags. */
final class RunningServer {
    final HostFlags flags;
    final Dispatcher dispatcher;

    private final Server server;
    private final PanelAnnouncement announcement = new PanelAnnouncement();
    private final HostService service;
    private final @Nullable PrivateServer jack;
    private final Shutdown shutdown;
    private boolean closed;

    /**
     * Connects to JACK, opens the TCP ports, and registers {@link #close} as a shutdown step. Clients wait until
     * {@link #serve} is called.
     */
    RunningServer(HostFlags flags, Quarantine quarantine, JackSession.Handler session, Shutdown shutdown) {
        this.flags = flags;
        this.shutdown = shutdown;
        HostOptions options = flags.host(quarantine);
        if (flags.webPort != null) {
            flags.folders().create();
        }
        server = new Server(flags.server());
        Function<String, Host> opener = name -> Host.open(
                options,
                context -> joinAndListen(flags.jack(name, session), context),
                (event, requester) -> Log.printEvent(event, flags.verbose));
        jack = flags.jack == HostFlags.Jack.AUTO || flags.card.areGiven()
                ? new PrivateServer(flags.card.choice(flags.stateDirectory), opener, Log::print)
                : null;

        if (jack != null) {
            shutdown.addStep(jack::close);
        }
        try {
            service = jack != null ? jack.serve() : HostService.reconnecting(() -> opener.apply(""));
        } catch (HostException e) {
            server.close();
            throw e.reason() != Reason.NO_JACK_SERVER
                    ? e
                    : HostException.refused(
                            "no JACK server is running; start one, or add --jack auto to have one started");
        }
        service.forEachHost(RunningServer::logServerChanges);
        dispatcher = new Dispatcher(service, jack, Main.VERSION, flags.folders());
        shutdown.onTimeout(JackDriver::deactivateClients);
        shutdown.addStep(this::close);
    }

    /**
     * Opens the TCP ports as soon as the host's JACK ports exist, before the plugins are scanned. Clients take an open port
     * as the sign that {@code mod-monitor} is there, and some try to connect only once.
     */
    private Driver joinAndListen(JackOptions jack, HostContext context) {
        Driver driver = new JackDriver(jack, context);
        try {
            server.listen();
        } catch (HostException e) {
            driver.close();
            throw e;
        }
        return driver;
    }

    private static void logServerChanges(Host host) {
        host.events().listen((event, requester) -> {
            if (event instanceof HostEvent.ServerGone) {
                Log.print("the JACK server has stopped; the board will be rebuilt when it is back");
            } else if (event instanceof HostEvent.ServerBack) {
                Log.print("the JACK server is back, at " + host.driver().sampleRate() + " Hz and "
                        + host.driver().period() + " frames");
            }
        });
    }

    Host host() {
        return service.host();
    }

    int controlPort() {
        return server.controlPort();
    }

    /** Starts answering clients, and tells systemd that the host is ready. */
    void serve() {
        server.serve(dispatcher, Log::print, () -> shutdown.request(0));
        try {
            Systemd.notifyReady();
        } catch (IOException e) {
            Log.print(HostException.cannot("tell systemd that the host is ready", e)
                    .explanation());
        }
        if (flags.webPort != null) {
            Log.print("the panel is at " + server.panelAddress());
            host().history().start();
            announcement.start(flags.server(), server.webPort());
        }
    }

    synchronized void close() {
        if (!closed) {
            closed = true;
            if (jack != null) {
                jack.close();
            }
            announcement.stop();
            server.close();
            dispatcher.close();
            service.close();
        }
    }
}

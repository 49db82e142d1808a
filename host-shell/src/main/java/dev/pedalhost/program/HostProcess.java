package dev.pedalhost.program;

import dev.pedalhost.command.Dispatcher;
import dev.pedalhost.command.Session;
import dev.pedalhost.event.HostEvent;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.host.Host;
import dev.pedalhost.host.HostOptions;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.server.Server;
import dev.pedalhost.shell.Shell;
import dev.pedalhost.threads.Threads;
import java.util.List;
import java.util.function.Function;

/** Runs the host in the foreground, until it is told to end. */
final class HostProcess {
    static final String READY = "mod-host ready!";

    private final HostFlags flags;
    private final Lifetime lifetime;

    HostProcess(HostFlags flags, Lifetime lifetime) {
        this.flags = flags;
        this.lifetime = lifetime;
    }

    int run() {
        HostOptions options = flags.host();
        Script board = flags.board == null ? new Script(List.of()) : Script.read(flags.board);
        Server server = new Server(flags.server());
        Host host = openHost(options);
        lifetime.atEnd(host::close);
        Dispatcher dispatcher = new Dispatcher(host, Main.VERSION);
        lifetime.atEnd(dispatcher::close);
        lifetime.atEnd(server::close);
        lifetime.atEnd(Background::removePidFile);
        Session console = new Session() {
            @Override
            protected void quit() {
                lifetime.askToEnd(0);
            }
        };
        if (!dispatcher.runAtStart(board, console, Log::say)) {
            return 1;
        }
        server.serve(dispatcher, host.events(), () -> lifetime.askToEnd(0));
        if (flags.interactive) {
            startShell(dispatcher, server);
        } else {
            System.out.println(READY);
        }
        return lifetime.awaitRequest();
    }

    private Host openHost(HostOptions options) {
        Function<String, Host> opener =
                server -> Host.open(options, flags.jack(server), (event, requester) -> on(event));
        if (flags.jack == HostFlags.Jack.AUTO) {
            return AutoJack.open(opener, lifetime);
        }
        try {
            return opener.apply("");
        } catch (HostException e) {
            throw e.reason() != Reason.NO_JACK_SERVER
                    ? e
                    : HostException.refused(
                            "no JACK server is running; start one, or add --jack auto to have one started");
        }
    }

    private void on(HostEvent event) {
        Log.tell(event, flags.verbose);
        if (event instanceof HostEvent.ServerGone) {
            Log.say("the JACK server has stopped; start it, and then this host, again");
            lifetime.askToEnd(1);
        }
    }

    private void startShell(Dispatcher dispatcher, Server server) {
        Shell shell = Shell.open(() -> {
            Session session = new Session();
            return command -> dispatcher.execute(command, session);
        });
        lifetime.atEnd(shell::close);
        Log.redirect(shell::tell);
        Threads.start("shell", () -> {
            try {
                shell.run("Listening on " + flags.address + " port " + server.controlPort() + ".");
            } finally {
                lifetime.askToEnd(0);
            }
        });
    }
}

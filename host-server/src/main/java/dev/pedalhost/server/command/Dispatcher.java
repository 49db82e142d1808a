package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.card.PrivateServer;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threading;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.RigCommands;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.feedback.FeedbackRouter;
import dev.pedalhost.server.feedback.MonitorSocket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the commands of every kind of client on the current host, which is replaced when JACK comes back after a stop.
 * It is thread-safe.
 */
public final class Dispatcher {
    private final HostService service;
    private final @Nullable PrivateServer jack;
    private final String version;
    private final UserFolders folders;
    private final FeedbackRouter feedback = new FeedbackRouter();
    private final MonitorSocket monitor = new MonitorSocket();
    private final BoardEdits edits = new BoardEdits();
    private final ExecutorService blocking = Executors.newCachedThreadPool(job -> Threads.daemon("command", job));
    private volatile Bindings bindings = new Bindings();

    public Dispatcher(HostService service, String version, UserFolders folders) {
        this(service, null, version, folders);
    }

    /** Creates a dispatcher whose commands can also change the JACK server, if {@code jack} is given. */
    public Dispatcher(HostService service, @Nullable PrivateServer jack, String version, UserFolders folders) {
        this.jack = jack;
        this.service = service;
        this.version = version;
        this.folders = folders;
        service.forEachHost(this::bindTo);
    }

    private void bindTo(Host host) {
        Bindings on = new Bindings();
        SettingBindings.bind(on, host);
        PluginBindings.bind(on, host);
        ControlBindings.bind(on, host.rack());
        ConnectionBindings.bind(on, host);
        MappingBindings.bind(on, host);
        MonitorBindings.bind(on, host, monitor);
        BoardBindings.bind(on, host, folders);
        RigBindings.bind(on, host, folders);
        ChainBindings.bind(on, host);
        FileBindings.bind(on, host, folders);
        HostBindings.bind(on, host, feedback, new ScriptRunner(this));
        CardBindings.bind(on, jack);
        QueryBindings.bind(on, host, jack, version, folders);
        on.requireComplete();
        feedback.listenTo(host.events());
        monitor.listenTo(host.events());
        host.events().listen((event, requester) -> edits.noteEvent(event));
        bindings = on;
    }

    public Host host() {
        return service.host();
    }

    public UserFolders folders() {
        return folders;
    }

    public FeedbackRouter feedback() {
        return feedback;
    }

    public BoardEdits edits() {
        return edits;
    }

    /** Parses a command, runs it on this thread, and returns the reply. */
    public String execute(String text, Session session) {
        try {
            return execute(Language.parse(text), session);
        } catch (Refusal refusal) {
            return session.noteFailure(text, refusal);
        }
    }

    /** Runs a command on this thread, and returns the reply. */
    public String execute(Call call, Session session) {
        try {
            return run(call, session);
        } catch (Refusal refusal) {
            return session.noteFailure(call.command().name(), refusal);
        }
    }

    /** Returns whether a command never waits, so that a thread which serves other clients may run it. */
    public boolean isImmediate(Call call) {
        return bindings.of(call.command()).threading() == Threading.IMMEDIATE;
    }

    /**
     * Runs a command that is not immediate on the control thread or on a pooled thread, as its binding requires. That
     * thread then calls {@code onReply}.
     */
    public void submit(Call call, Session session, Consumer<String> onReply) {
        Runnable job = () -> {
            String reply = Status.REFUSED.reply();
            try {
                reply = execute(call, session);
            } finally {
                onReply.accept(reply);
            }
        };
        if (bindings.of(call.command()).threading() == Threading.CONTROL_THREAD) {
            host().later(job);
        } else {
            blocking.execute(job);
        }
    }

    /** Runs a command and returns its reply. Any failure is thrown as a {@link Refusal}. */
    String run(Call typed, Session session) {
        Object before = Events.setRequester(session);
        try {
            Call call = withListedNames(typed);
            if (session.isConfined()) {
                new FileAccessPolicy(folders, host()).check(call);
            }
            String reply = EditCommands.run(call, session, bindings.of(call.command()), host());
            if (call.command().isEchoed()) {
                feedback.echo(call.toString(), session);
                edits.noteCommand(call.command());
            }
            return reply;
        } catch (HostException e) {
            throw Refusals.of(e);
        } catch (Refusal refusal) {
            throw refusal;
        } catch (RuntimeException bug) {
            // Turn a bug in the host into a refusal, because the client would otherwise wait for ever for a reply.
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), bug);
            throw new Refusal(Status.REFUSED, "internal error: " + bug);
        } finally {
            Events.setRequester(before);
        }
    }

    /** Lets a board or a set list go by its name in the boards folder. */
    private Call withListedNames(Call call) {
        if (call.has(Args.BOARD)) {
            return call.with(Args.BOARD, folders.find(call.get(Args.BOARD)));
        }
        return call.command() == RigCommands.SETLIST_OPEN
                ? call.with(Args.FILE, folders.find(call.get(Args.FILE)))
                : call;
    }

    public void close() {
        monitor.disconnect();
        blocking.shutdown();
    }
}

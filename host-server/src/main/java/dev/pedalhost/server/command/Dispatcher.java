package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.file.BoardStore;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.Spelling;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.Words;
import dev.pedalhost.server.feedback.FeedbackRouter;
import dev.pedalhost.server.feedback.MonitorSocket;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs commands for every kind of client. Any thread. */
public final class Dispatcher {
    /** What a command may wait for. */
    enum Pace {
        /** Nothing. */
        IMMEDIATE,
        /** The control thread, where all its work is. It is run there directly, which saves two thread switches. */
        STRUCTURAL,
        /** JACK, a file, a peer, or the control thread now and then. */
        BLOCKING
    }

    private final ExecutorService blocking = Executors.newCachedThreadPool(job -> Threads.daemon("command", job));
    private final String version;
    private final UserFolders folders;
    private final FeedbackRouter feedback = new FeedbackRouter();
    private final MonitorSocket monitor = new MonitorSocket();
    private final List<Consumer<Boolean>> editListeners = new CopyOnWriteArrayList<>();
    private volatile Bound bound;
    private volatile @Nullable SetList setList;

    /** What belongs to one host. */
    private record Bound(Host host, Bindings bindings, BoardStore boards) {}

    public Dispatcher(Host host, String version, UserFolders folders) {
        this.folders = folders;
        this.version = version;
        bound = bind(host);
        follow(host);
    }

    private Bound bind(Host host) {
        Bindings bindings = new Bindings();
        BoardStore boards = new BoardStore(host);
        PluginBindings.bind(bindings, host);
        ControlBindings.bind(bindings, host.rack());
        ConnectionBindings.bind(bindings, host);
        MappingBindings.bind(bindings, host);
        MonitorBindings.bind(bindings, host, monitor);
        BoardBindings.bind(bindings, host, boards, this);
        HostBindings.bind(bindings, host, feedback, this);
        QueryBindings.bind(bindings, host, version, this);
        return new Bound(host, bindings, boards);
    }

    private void follow(Host host) {
        feedback.follow(host.events());
        monitor.follow(host.events());
        host.events().listen((event, requester) -> noteEdit(event));
    }

    /** Rebuilds the board in a fresh host, which serves all clients from then on, and closes the old one. False if
     * the fresh one lost its server too; it is then closed instead. */
    public boolean moveTo(Host fresh, Consumer<String> log) {
        Host old = host();
        Bound next = bind(fresh);
        Handover handover = new Handover(old, fresh, log);
        handover.rebuild(next.bindings());
        if (fresh.driver().isLost()) {
            fresh.close();
            return false;
        }
        follow(fresh);
        bound = next;
        handover.catchUp();
        SetList list = setList;
        if (list != null) {
            list.close();
            handover.attempt(() -> useSetList(list.file()).resume());
        }
        old.close();
        fresh.events().report(new HostEvent.ServerBack());
        return true;
    }

    public Host host() {
        return bound.host();
    }

    public FeedbackRouter feedback() {
        return feedback;
    }

    public BoardStore boards() {
        return bound.boards();
    }

    /** Checks a set list, and follows program changes from now on. */
    public SetList useSetList(Path file) {
        SetList list = new SetList(file, host(), boards());
        setList = list;
        return list;
    }

    @Nullable
    SetList setList() {
        return setList;
    }

    UserFolders folders() {
        return folders;
    }

    /** Hears whenever the board may have changed, with whether plugin state may have. It must be quick. */
    public void onBoardEdit(Consumer<Boolean> listener) {
        editListeners.add(listener);
    }

    private void noteEdit(HostEvent event) {
        boolean state = event instanceof HostEvent.PropertyChanged
                || event instanceof HostEvent.Configured
                || event instanceof HostEvent.ProgramSelected
                || event instanceof HostEvent.BoardChanged;
        if (state
                || event instanceof HostEvent.ControlChanged
                || event instanceof HostEvent.InstanceAdded
                || event instanceof HostEvent.InstanceRemoved
                || event instanceof HostEvent.InstanceActivated
                || event instanceof HostEvent.ConnectionChanged
                || event instanceof HostEvent.TransportChanged
                || event instanceof HostEvent.MidiLearned
                || event instanceof HostEvent.ServerGone) {
            editListeners.forEach(listener -> listener.accept(state));
        }
    }

    /** Parses a command and runs it. There is always a reply. */
    public String execute(String text, Session session) {
        try {
            return execute(Language.parse(text), session);
        } catch (Refusal refusal) {
            return refuse(text, refusal, session);
        }
    }

    /** Notes a failure that came before the command could be run, and returns the reply. */
    public String refuse(String text, Refusal refusal, Session session) {
        List<String> words = Words.split(text.substring(0, Math.min(text.length(), 100)));
        session.lastFailure =
                new Session.Failure(words.isEmpty() ? "" : words.get(0), refusal.reply(), refusal.explanation());
        return refusal.reply();
    }

    /** Whether a thread that serves other clients may run this. */
    public boolean isImmediate(Call call) {
        return bound.bindings().of(call.command()).pace() == Pace.IMMEDIATE;
    }

    /** Runs a command that is not immediate on a thread that suits it, which then passes the reply on. */
    public void submit(Call call, Session session, Consumer<String> onReply) {
        Runnable job = () -> {
            String reply = Status.REFUSED.reply();
            try {
                reply = execute(call, session);
            } finally {
                onReply.accept(reply);
            }
        };
        if (bound.bindings().of(call.command()).pace() == Pace.STRUCTURAL) {
            host().later(job);
        } else {
            blocking.execute(job);
        }
    }

    public String execute(Call call, Session session) {
        try {
            return run(call, session);
        } catch (Refusal refusal) {
            return refuse(call.command().name(), refusal, session);
        }
    }

    /** Throws a {@link Refusal} for any failure. */
    String run(Call call, Session session) {
        Object before = Events.actFor(session);
        try {
            if (session.isConfined()) {
                new FileAccessPolicy(folders, host()).check(call);
            }
            String reply = bound.bindings().of(call.command()).handler().reply(call, session);
            if (call.command().isEchoed()) {
                feedback.echo(call.toString(), session);
                boolean restores = List.of(StateCommands.PRESET_LOAD, StateCommands.STATE_LOAD)
                        .contains(call.command());
                editListeners.forEach(listener -> listener.accept(restores));
            }
            return reply;
        } catch (HostException e) {
            throw refusalOf(e);
        } catch (Refusal refusal) {
            throw refusal;
        } catch (RuntimeException bug) {
            // Clients wait for ever for a reply, so even a fault of ours must give one.
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), bug);
            throw new Refusal(Status.REFUSED, "internal error: " + bug);
        } finally {
            Events.actFor(before);
        }
    }

    public static Refusal refusalOf(HostException failure) {
        Status status = failure.reason() == Reason.NO_JACK_SERVER
                ? Status.JACK_CLIENT_FAILED
                : Status.valueOf(failure.reason().name());
        return new Refusal(status, failure.explanation() + Spelling.suggestion(failure.typed(), failure.known()));
    }

    /** Runs every line, whatever fails, and returns the failures with their places. */
    Map<Script.Line, Refusal> run(Script script, Session session) {
        Map<Script.Line, Refusal> failures = new LinkedHashMap<>();
        session.scriptDepth++;
        for (Script.Line line : script.lines()) {
            try {
                run(line.call(), session);
            } catch (Refusal refusal) {
                failures.put(line, refusal.at(line.place()));
            }
        }
        session.scriptDepth--;
        return failures;
    }

    public void close() {
        monitor.disconnect();
        if (setList != null) {
            setList.close();
        }
        blocking.shutdown();
    }
}

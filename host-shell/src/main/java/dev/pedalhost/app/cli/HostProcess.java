package dev.pedalhost.app.cli;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.app.session.LashClient;
import dev.pedalhost.app.session.ManagedProgram;
import dev.pedalhost.app.session.NsmClient;
import dev.pedalhost.app.session.SaveSignal;
import dev.pedalhost.app.shell.Shell;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.jack.JackSession;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Words;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.command.StartupBoard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the host in the foreground, until it is told to end. */
final class HostProcess implements ManagedProgram, JackSession.Handler {
    static final String READY = "mod-host ready!";

    /** In a session's folder. */
    private static final String BOARD = "board";

    private static final String FLAGS = "flags.txt";

    private final List<String> arguments;
    private final Lifetime lifetime;
    private volatile HostFlags flags;
    private volatile @Nullable RunningServer running;
    private volatile @Nullable BoardWatcher edits;

    HostProcess(HostFlags flags, List<String> arguments, Lifetime lifetime) {
        this.flags = flags;
        this.arguments = arguments;
        this.lifetime = lifetime;
    }

    int run() {
        lifetime.atEnd(Background::removePidFile);
        SaveSignal.listen(this::saveOnSignal);
        String url = System.getenv(NsmClient.URL);
        NsmClient nsm =
                url == null ? null : NsmClient.announce(url, Installation.calledAs(), Background.outerPid(), Log::say);
        if (nsm != null) {
            Threads.start("nsm", () -> nsm.serve((project, id) -> openProject(nsm, project, id), this));
        } else if (!startAlone()) {
            return 1;
        }
        return lifetime.awaitRequest();
    }

    private RunningServer open(Quarantine quarantine) {
        RunningServer opened = new RunningServer(flags, flags.host(quarantine), this, lifetime);
        running = opened;
        lifetime.atEnd(opened::close);
        return opened;
    }

    private boolean startAlone() {
        StateDirectory state = flags.stateDirectory == null ? null : new StateDirectory(flags.stateDirectory);
        Quarantine quarantine = state == null ? Quarantine.NONE : state.quarantine();
        RunningServer opened = open(quarantine);
        if (state != null) {
            lifetime.beforeEnd(quarantine::cancelSuspicion);
        }
        Session console = new Session() {
            @Override
            protected void quit() {
                HostProcess.this.quit();
            }
        };
        boolean restored = state != null && state.restore(opened.dispatcher);
        if (!restored
                && flags.board != null
                && !isNewProject(flags.board)
                && !StartupBoard.play(opened.dispatcher, flags.board, console, Log::say)) {
            return false;
        }
        if (!restored && flags.ghostess != null) {
            Host host = opened.dispatcher.host();
            host.boards()
                    .play(host.boards()
                            .prepare(flags.ghostess.playingOn(host.connections().playbackPorts()), ""));
        }
        if (flags.setList != null) {
            opened.dispatcher.useSetList(flags.setList).begin();
        }
        if (state != null) {
            lifetime.atEnd(state.follow(opened.dispatcher));
        }
        if (flags.lash) {
            List<String> commandLine = Stream.concat(Stream.of(Installation.executable()), arguments.stream())
                    .toList();
            LashClient.start(commandLine, opened.dispatcher.host().driver().clientName(), this);
        }
        opened.serve();
        if (flags.interactive) {
            startShell(opened);
        } else {
            System.out.println(READY);
        }
        return true;
    }

    /** An empty folder is where SIGUSR1 is to save the first board. */
    private static boolean isNewProject(Path board) {
        String[] entries = board.toFile().list();
        return entries != null && entries.length == 0;
    }

    /** JACK is joined only now. With the same id and flags as before, the switch is a plain change of board. */
    private void openProject(NsmClient nsm, Path project, String clientId) {
        List<String> words = new ArrayList<>(arguments);
        if (Files.exists(project.resolve(FLAGS))) {
            words.addAll(HostFlags.sessionFlagsIn(project.resolve(FLAGS)));
        }
        HostFlags next = Main.hostFlags(words);
        next.prefix = clientId + "/";
        RunningServer present = running;
        if (present == null
                || !next.prefix.equals(flags.prefix)
                || !next.ofSession().equals(flags.ofSession())) {
            if (present != null) {
                requireNonNull(edits).finish();
                running = null;
                present.close();
            }
            flags = next;
            RunningServer opened = open(Quarantine.NONE);
            edits = new BoardWatcher(opened.dispatcher, false, () -> {
                nsm.setDirty(true);
                return true;
            });
            opened.serve();
            System.out.println(READY);
        }
        restore(project);
    }

    private Dispatcher dispatcher() {
        RunningServer present = running;
        if (present == null) {
            throw HostException.refused("the host has not started");
        }
        return present.dispatcher;
    }

    @Override
    public void restore(Path folder) {
        if (dispatcher().boards().isFolder(folder.resolve(BOARD))) {
            StartupBoard.play(dispatcher(), folder.resolve(BOARD), new Session(), Log::say);
        } else {
            dispatcher().host().clearBoard();
        }
        markClean();
    }

    @Override
    public void save(Path folder) {
        try {
            Files.createDirectories(folder);
            dispatcher().boards().save(folder.resolve(BOARD));
            AtomicFiles.write(folder.resolve(FLAGS), Words.join(flags.ofSession()) + "\n");
        } catch (IOException e) {
            throw HostException.cannot("save into " + folder, e);
        }
        markClean();
    }

    private void markClean() {
        BoardWatcher watch = edits;
        if (watch != null) {
            watch.mark();
        }
    }

    @Override
    public String save(Path folder, String uuid) {
        try {
            save(folder);
        } catch (HostException e) {
            Log.say(e.explanation());
            throw e;
        }
        List<String> words = new ArrayList<>(List.of(Installation.executable(), "-n", "--uuid", uuid));
        words.addAll(flags.ofSession());
        if (!flags.prefix.isEmpty()) {
            words.addAll(List.of("--name", flags.prefix));
        }
        return words.stream().map(HostProcess::forShell).collect(Collectors.joining(" ")) + " --board \"${SESSION_DIR}"
                + BOARD + "\"";
    }

    private static String forShell(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private void saveOnSignal() {
        try {
            if (flags.board == null || !Files.isDirectory(flags.board)) {
                throw HostException.refused("SIGUSR1 saves to the --board folder, and there is none");
            }
            dispatcher().boards().save(flags.board);
        } catch (HostException | Refusal e) {
            Log.say(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void quit() {
        lifetime.askToEnd(0);
    }

    @Override
    public void say(String text) {
        Log.say(text);
    }

    private void startShell(RunningServer opened) {
        Shell shell = Shell.open(() -> {
            Session session = new Session();
            return command -> opened.dispatcher.execute(command, session);
        });
        lifetime.atEnd(shell::close);
        Log.redirect(shell::tell);
        Threads.start("shell", () -> {
            try {
                shell.run("Listening on " + flags.address + " port " + opened.server.controlPort() + ".");
            } finally {
                quit();
            }
        });
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.app.session.LashClient;
import dev.pedalhost.app.shell.Shell;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.command.StartupBoard;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts the host from its flags when it is not run by the New Session Manager. That includes loading the first board
 * and the set list, and opening the shell.
 */
final class StandaloneStart {
    private final HostFlags flags;
    private final Shutdown shutdown;

    StandaloneStart(HostFlags flags, Shutdown shutdown) {
        this.flags = flags;
        this.shutdown = shutdown;
    }

    /** Starts the host. Returns false if the first board could not be played, after logging the cause. */
    boolean start(SessionFolders folders, List<String> arguments) {
        StateDirectory state = flags.stateDirectory == null ? null : new StateDirectory(flags.stateDirectory);
        Quarantine quarantine = state == null ? Quarantine.NONE : state.quarantine();
        RunningServer server = new RunningServer(flags, quarantine, folders, shutdown);
        folders.attach(server);
        if (state != null) {
            shutdown.setFirstStep(quarantine::markCleanExit);
        }
        StoredRig rig = flags.stateDirectory == null
                ? null
                : new StoredRig(flags.stateDirectory, server.dispatcher, flags.setList);
        if (rig != null) {
            rig.restore(); // This comes first, so that a board is never heard while the rig should be muted.
        }
        StateDirectory.Position restored = state == null ? null : state.restore(server.dispatcher);
        if (restored == null && !playFirstBoard(server)) {
            return false;
        }
        Path setList = rig == null ? flags.setList : rig.setList();
        if (setList != null) {
            openSetList(server.host(), setList, restored == null ? -1 : restored.program());
        }
        if (state != null && rig != null) {
            shutdown.addStep(rig.follow());
            shutdown.addStep(state.follow(server.dispatcher, shutdown));
        }
        if (flags.lash) {
            List<String> commandLine = Stream.concat(Stream.of(Installation.executable()), arguments.stream())
                    .toList();
            LashClient.start(commandLine, server.host().driver().clientName(), folders);
        }
        server.serve();
        if (flags.interactive) {
            startShell(server);
        } else {
            System.out.println(HostProcess.READY);
        }
        return true;
    }

    /** Follows a set list. One that cannot be read ends the host only if the flags name it, and no board plays. */
    private void openSetList(Host host, Path file, int program) {
        try {
            host.setLists().open(file, Tolerance.PARTIAL).begin(program);
        } catch (HostException | Refusal e) {
            if ((host.rack().board().isEmpty()
                            && flags.setList != null
                            && file.toAbsolutePath().equals(flags.setList.toAbsolutePath()))
                    || host.driver().isLost()) {
                throw e;
            }
            Log.print(e.getMessage() + "; the board plays on without a set list");
        }
    }

    private boolean playFirstBoard(RunningServer server) {
        if (flags.ghostess != null) {
            Boards boards = server.host().boards();
            boards.play(boards.prepare(
                    flags.ghostess.playingOn(server.host().connections().playbackPorts()), "", Tolerance.STRICT));
        }
        Session console = new Session() {
            @Override
            protected void quit() {
                shutdown.request(0);
            }
        };
        return flags.board == null
                || isEmptyFolder(flags.board)
                || StartupBoard.play(
                        server.dispatcher, flags.folders().find(flags.board), flags.tolerance(), console, Log::print);
    }

    /**
     * Returns whether the path is an empty folder. That is a valid {@code --board}: there is nothing to load yet, and
     * SIGUSR1 saves the first board there.
     */
    private static boolean isEmptyFolder(Path board) {
        String[] entries = board.toFile().list();
        return entries != null && entries.length == 0;
    }

    private void startShell(RunningServer server) {
        server.host().history().start();
        Shell shell = Shell.open(() -> {
            Session session = new Session();
            return command -> server.dispatcher.execute(command, session);
        });
        shutdown.addStep(shell::close);
        Log.redirect(shell::printMessage);
        Threads.start("shell", () -> {
            try {
                shell.run("Listening on " + flags.address + " port " + server.controlPort() + ".");
            } finally {
                shutdown.request(0);
            }
        });
    }
}

package dev.pedalhost.app.cli;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.app.session.NsmClient;
import dev.pedalhost.core.rack.Quarantine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens the projects that the New Session Manager asks for. JACK is joined only when the first one is opened. */
final class NsmProjects implements NsmClient.Opener {
    private final NsmClient nsm;
    private final List<String> arguments;
    private final SessionFolders folders;
    private final Shutdown shutdown;
    private @Nullable RunningServer server;
    private @Nullable BoardWatcher edits;

    /** Takes the {@code arguments} that the program was started with, to which each project's own flags are added. */
    NsmProjects(NsmClient nsm, List<String> arguments, SessionFolders folders, Shutdown shutdown) {
        this.nsm = nsm;
        this.arguments = arguments;
        this.folders = folders;
        this.shutdown = shutdown;
    }

    /**
     * Opens a project. If the client id and flags are the same as before, only the board changes; otherwise the server
     * is restarted.
     */
    @Override
    public void open(Path project, String clientId) {
        List<String> words = new ArrayList<>(arguments);
        words.addAll(SessionFolders.flagsIn(project));
        HostFlags flags = Main.hostFlags(words);
        flags.prefix = clientId + "/";
        if (server == null
                || !flags.prefix.equals(server.flags.prefix)
                || !flags.ofSession().equals(server.flags.ofSession())) {
            stop();
            start(flags);
        }
        folders.restore(project);
    }

    private void stop() {
        if (server != null) {
            requireNonNull(edits).finish();
            folders.attach(null);
            server.close();
            server = null;
        }
    }

    private void start(HostFlags flags) {
        RunningServer started = new RunningServer(flags, Quarantine.NONE, folders, shutdown);
        server = started;
        edits = new BoardWatcher(started.dispatcher, false, () -> {
            nsm.setDirty(true);
            return true;
        });
        folders.attach(started);
        folders.onClean(edits::mark);
        started.serve();
        System.out.println(HostProcess.READY);
    }
}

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

    /** {@code arguments} are those that the program was started with. A project's own flags are added to them. */
    NsmProjects(NsmClient nsm, List<String> arguments, SessionFolders folders, Shutdown shutdown) {
        this.nsm = nsm;
        this.arguments = arguments;
        this.folders = folders;
        this.shutdown = shutdown;
    }

    /** Opens a project. With the same id and flags as before, that is a plain change of board. */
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

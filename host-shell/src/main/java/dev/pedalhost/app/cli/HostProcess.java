package dev.pedalhost.app.cli;

import dev.pedalhost.app.session.NsmClient;
import dev.pedalhost.app.session.SaveSignal;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the host in the foreground, under a session manager or alone, until it is told to end. */
final class HostProcess {
    static final String READY = "mod-host ready!";

    private final HostFlags flags;
    private final List<String> arguments;
    private final Shutdown shutdown;
    private final SessionFolders folders;

    HostProcess(HostFlags flags, List<String> arguments, Shutdown shutdown) {
        this.flags = flags;
        this.arguments = arguments;
        this.shutdown = shutdown;
        folders = new SessionFolders(shutdown);
    }

    /** Returns the exit status. */
    int run() {
        shutdown.enforce();
        StallWatch.start();
        shutdown.addStep(Background::removePidFile);
        SaveSignal.listen(this::saveOnSignal);
        String url = System.getenv(NsmClient.URL);
        NsmClient nsm = url == null
                ? null
                : NsmClient.announce(url, Installation.calledAs(), Background.outerPid(), Log::print);
        if (nsm != null) {
            Threads.start("nsm", () -> nsm.serve(new NsmProjects(nsm, arguments, folders, shutdown), folders));
        } else if (!new StandaloneStart(flags, shutdown).start(folders, arguments)) {
            return 1;
        }
        return shutdown.awaitRequest();
    }

    private void saveOnSignal() {
        try {
            Path board = flags.board == null ? null : flags.folders().find(flags.board);
            if (board == null || !Files.isDirectory(board)) {
                throw HostException.refused("SIGUSR1 saves to the --board folder, and there is none");
            }
            folders.server().host().boardStore().save(board);
        } catch (HostException | Refusal e) {
            Log.print(String.valueOf(e.getMessage()));
        }
    }
}

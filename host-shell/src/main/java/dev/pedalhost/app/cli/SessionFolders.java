package dev.pedalhost.app.cli;

import dev.pedalhost.app.session.ManagedProgram;
import dev.pedalhost.core.audio.jack.JackSession;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.protocol.Words;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.command.StartupBoard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Saves the board, and the flags that clients depend on, into a session manager's folder, and restores them from there.
 */
final class SessionFolders implements ManagedProgram, JackSession.Handler {
    private static final String BOARD = "board";
    private static final String FLAGS = "flags.txt";

    private final Shutdown shutdown;
    private volatile @Nullable RunningServer server;
    private volatile Runnable onClean = () -> {};

    SessionFolders(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    /** Sets the server that is saved and restored, or null while none is running. */
    void attach(@Nullable RunningServer running) {
        server = running;
    }

    /** Sets the listener that runs after each save and restore, when the board has no unsaved changes. */
    void onClean(Runnable listener) {
        onClean = listener;
    }

    /** Returns the flags that were saved in a session's folder, or an empty list if none were. */
    static List<String> flagsIn(Path folder) {
        return Files.exists(folder.resolve(FLAGS)) ? HostFlags.sessionFlagsIn(folder.resolve(FLAGS)) : List.of();
    }

    RunningServer server() {
        RunningServer present = server;
        if (present == null) {
            throw HostException.refused("the host has not started");
        }
        return present;
    }

    @Override
    public void restore(Path folder) {
        if (server().host().boardStore().isFolder(folder.resolve(BOARD))) {
            StartupBoard.play(server().dispatcher, folder.resolve(BOARD), Tolerance.PARTIAL, new Session(), Log::print);
        } else {
            server().host().boards().clear();
        }
        onClean.run();
    }

    @Override
    public void save(Path folder) {
        try {
            Files.createDirectories(folder);
            server().host().boardStore().save(folder.resolve(BOARD));
            AtomicFiles.write(folder.resolve(FLAGS), Words.join(server().flags.ofSession()) + "\n");
        } catch (IOException e) {
            throw HostException.cannot("save into " + folder, e);
        }
        onClean.run();
    }

    @Override
    public String save(Path folder, String uuid) {
        try {
            save(folder);
        } catch (HostException e) {
            Log.print(e.explanation());
            throw e;
        }
        HostFlags flags = server().flags;
        List<String> words = new ArrayList<>(List.of(Installation.executable(), "-n", "--partial", "--uuid", uuid));
        words.addAll(flags.ofSession());
        if (!flags.prefix.isEmpty()) {
            words.addAll(List.of("--name", flags.prefix));
        }
        return words.stream().map(SessionFolders::forShell).collect(Collectors.joining(" "))
                + " --board \"${SESSION_DIR}" + BOARD + "\"";
    }

    private static String forShell(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    @Override
    public void quit() {
        shutdown.request(0);
    }

    @Override
    public void log(String text) {
        Log.print(text);
    }
}

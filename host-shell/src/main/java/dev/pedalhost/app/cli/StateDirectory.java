package dev.pedalhost.app.cli;

import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.command.StartupBoard;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps the present board in a folder, a moment behind, so that the host can come up as it was left. */
final class StateDirectory {
    private final Path folder;
    private final Path board;

    @SuppressWarnings("unused") // the lock lasts as long as its channel is reachable
    private final FileChannel lock;

    private boolean failing;

    StateDirectory(Path folder) {
        this.folder = folder;
        board = folder.resolve("board");
        try {
            Files.createDirectories(folder);
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw HostException.refused("another host keeps its state in " + folder);
            }
        } catch (IOException e) {
            throw HostException.cannot("keep state in " + folder, e);
        }
    }

    Quarantine quarantine() {
        return Quarantine.in(folder, Log::print);
    }

    /** False if there was nothing to restore. A board that does not load is moved aside, not saved over. */
    boolean restore(Dispatcher dispatcher) {
        if (!new BoardFolder(board).holdsBoard()) {
            return false;
        }
        try {
            return StartupBoard.play(dispatcher, board, new Session(), Log::print);
        } catch (HostException | Refusal e) {
            if (dispatcher.host().isClosed()
                    || dispatcher.host().driver().isLost()
                    || (e instanceof HostException failure && failure.reason().isJackFailure())) {
                throw e; // no fault of the board's
            }
            Path aside = folder.resolve("board-" + System.currentTimeMillis() / 1000);
            Log.print("cannot restore the last board, which is kept as " + aside + ": " + e.getMessage());
            try {
                Files.move(board, aside);
            } catch (IOException stuck) {
                throw HostException.cannot("move " + board + " aside", stuck);
            }
            return false;
        }
    }

    /** Returns the step that saves one last time and stops. */
    Runnable follow(Dispatcher dispatcher) {
        BoardWatcher watch = new BoardWatcher(dispatcher, true, () -> save(dispatcher));
        watch.touch(true);
        return watch::finish;
    }

    private boolean save(Dispatcher dispatcher) {
        try {
            dispatcher.host().boardStore().save(board);
            failing = false;
        } catch (HostException e) {
            if (!failing) {
                Log.print(e.explanation());
            }
            failing = true;
        }
        return !failing;
    }
}

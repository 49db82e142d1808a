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

/** Saves the playing board into a folder shortly after each edit, so that the next start can restore it. */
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

    /**
     * Loads the saved board, and returns whether it did. A board that fails to load is renamed, so that the next save
     * does not overwrite it.
     */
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
                // The host or JACK has failed, not the board, so the board stays in place.
                throw e;
            }
            Path backup = folder.resolve("board-" + System.currentTimeMillis() / 1000);
            Log.print("cannot restore the last board, which is kept as " + backup + ": " + e.getMessage());
            try {
                Files.move(board, backup);
            } catch (IOException moveFailure) {
                throw HostException.cannot("move " + board + " aside", moveFailure);
            }
            return false;
        }
    }

    /**
     * Starts saving the board after each edit. Returns the shutdown step that saves one last time and stops watching.
     */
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

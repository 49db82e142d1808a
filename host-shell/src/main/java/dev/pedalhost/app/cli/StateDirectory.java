package dev.pedalhost.app.cli;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.command.StartupBoard;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saves the playing board into a folder shortly after each edit, so that the next start can restore it. */
final class StateDirectory {
    /** The file beside the stored board that holds the set list's program, and on a second line the board's name. */
    private static final String POSITION = "position.txt";

    /** The file beside it with the snapshots that the board's own folder knows by other names: the old name, then the new. */
    private static final String RENAMES = "renamed-snapshots.txt";
    /** This file beside the stored board says that it has edits which its own folder lacks. */
    private static final String UNSAVED = "unsaved.txt";

    private static final long KEEP_EVERY_NANOS = 600_000_000_000L;

    /** Where the player was: the name of the board, and the set list's program or -1. */
    record Position(String board, int program) {}

    private final Path folder;
    private final Path board;
    private final EarlierBoards earlier;

    @SuppressWarnings("unused") // the lock lasts as long as its channel is reachable
    private @Nullable FileChannel lock;

    private boolean failing;
    /** What told the board of the last save from others. */
    private List<Object> lastSource = List.of();

    private long lastKept;

    StateDirectory(Path folder) {
        this.folder = folder;
        board = folder.resolve("board").toAbsolutePath();
        earlier = new EarlierBoards(folder.resolve("earlier"));
        try {
            Files.createDirectories(folder);
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw HostException.refused("another host keeps its state in " + folder);
            }
        } catch (IOException e) {
            HostException failure = HostException.cannot("keep state in " + folder, e);
            if (!new BoardFolder(board).holdsBoard()) {
                throw failure;
            }
            // An SD card turns read-only after an error, and the pedal must still play.
            Log.print(failure.explanation() + "; the stored board plays, but edits are not kept");
        }
    }

    Quarantine quarantine() {
        return Quarantine.in(folder, Log::print);
    }

    /**
     * Plays the stored board as far as it can be played, or else the latest earlier one that can. Returns where the player
     * was, or null if no board was restored. A stored board that fails is renamed, so that no save overwrites it.
     */
    @Nullable
    Position restore(Dispatcher dispatcher) {
        if (!new BoardFolder(board).holdsBoard()) {
            return null;
        }
        String failure = play(dispatcher, board);
        if (failure == null) {
            return resume(dispatcher.host(), board);
        }
        Path backup = folder.resolve("board-" + System.currentTimeMillis() / 1000);
        Log.print("cannot restore the last board, which is kept as " + backup + ": " + failure);
        try {
            Files.move(board, backup);
        } catch (IOException moveFailure) {
            if (lock != null) {
                throw HostException.cannot("move " + board + " aside", moveFailure);
            }
        }
        for (Path older : earlier.list()) {
            if (play(dispatcher, older) == null) {
                Log.print("an earlier board plays in its place: " + older);
                return resume(dispatcher.host(), older);
            }
        }
        return null;
    }

    /** Plays a stored board. Returns why that failed, or null if it plays. */
    private static @Nullable String play(Dispatcher dispatcher, Path stored) {
        try {
            if (Script.bytesOf(stored.resolve(BoardFolder.SCRIPT)).length == 0) {
                return "its file is empty";
            }
            StartupBoard.play(dispatcher, stored, Tolerance.PARTIAL, new Session(), Log::print);
            return null;
        } catch (HostException | Refusal e) {
            if (dispatcher.host().isClosed()
                    || dispatcher.host().driver().isLost()
                    || (e instanceof HostException failure && failure.reason().isJackFailure())) {
                // The host or JACK has failed, not the board, so the board stays in place.
                throw e;
            }
            return e.getMessage();
        }
    }

    /** Gives the restored board the name that it had. */
    private Position resume(Host host, Path stored) {
        Position position = new Position(board.toString(), -1);
        try {
            List<String> lines = Files.readAllLines(stored.resolve(POSITION));
            if (lines.size() == 2 && lines.get(0).matches("-1|\\d{1,9}")) {
                position = new Position(lines.get(1), Integer.parseInt(lines.get(0)));
            }
            List<String> names = Files.readAllLines(stored.resolve(RENAMES));
            for (int i = 1; i < names.size(); i += 2) {
                host.snapshots().restoreRenames(Map.of(names.get(i - 1), names.get(i)));
            }
        } catch (IOException none) {
            // Without these files, the board goes by the state folder's name.
        }
        host.boards().rename(position.board());
        if (!stored.equals(board) || stored.resolve(UNSAVED).toFile().length() > 0) {
            host.boards().revisions().noteEdit();
        }
        return position;
    }

    /** Starts saving the board after each edit. Returns the shutdown step that saves one last time and stops watching. */
    Runnable follow(Dispatcher dispatcher, Shutdown shutdown) {
        BoardWatcher watch = new BoardWatcher(
                dispatcher,
                true,
                () -> textOf(dispatcher.host()),
                () -> shutdown.finishing(() -> save(dispatcher.host())));
        watch.touch(true);
        return () -> {
            // A plugin may have changed its state without saying so.
            watch.touch(true);
            // The exit waits for the save only if the control thread answers, and so is not stuck in a plugin.
            dispatcher.host().exclusively(() -> true);
            shutdown.finishing(() -> {
                watch.finish();
                return true;
            });
        };
    }

    private static List<String> textOf(Host host) {
        List<String> lines = new ArrayList<>(host.boardStore().text());
        lines.add(host.boards().isUnsaved() + " " + host.boards().name());
        return lines;
    }

    private boolean save(Host host) {
        try {
            if (host.boards().unplayed().has(Problem.Kind.REBUILD)) {
                throw HostException.refused(
                        "the stored board is left as it is, since the rebuilt one lacks parts of it");
            }
            String name = host.boards().name();
            SetList list = host.setLists().current();
            String position = (list == null ? -1 : list.presentProgram()) + "\n" + name + "\n";
            keepEarlier(host, name);
            host.boardStore().save(board, draft -> {
                Files.writeString(draft.resolve(POSITION), position);
                Files.write(
                        draft.resolve(RENAMES),
                        host.snapshots().renames().entrySet().stream()
                                .flatMap(each -> Stream.of(each.getKey(), each.getValue()))
                                .toList());
                Files.writeString(draft.resolve(UNSAVED), host.boards().isUnsaved() ? "unsaved\n" : "");
            });
            failing = false;
            host.boards().unplayed().noteStoreFailure(null);
        } catch (HostException e) {
            host.boards().unplayed().noteStoreFailure(e);
            if (!failing) {
                Log.print(e.explanation());
            }
            failing = true;
        }
        return !failing;
    }

    /** Keeps the stored board before it is overwritten: after a start or a rebuild, for another board, and now and then. */
    private void keepEarlier(Host host, String name) {
        List<Object> source =
                List.of(System.identityHashCode(host), name, host.rack().board().isEmpty());
        if (!source.equals(lastSource) || System.nanoTime() - lastKept > KEEP_EVERY_NANOS) {
            lastSource = source;
            lastKept = System.nanoTime();
            try {
                earlier.add(board, name);
            } catch (IOException e) {
                Log.print(
                        HostException.cannot("keep a copy of the last board", e).explanation());
            }
        }
    }
}

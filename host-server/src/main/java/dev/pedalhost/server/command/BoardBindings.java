package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.BOARD;
import static dev.pedalhost.protocol.Args.SNAPSHOT;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.BoardStore;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.server.json.HostJson;
import dev.pedalhost.server.json.ProblemJson;

/** Binds the commands for boards and snapshots. */
final class BoardBindings {
    private BoardBindings() {}

    static void bind(Bindings on, Host host, UserFolders folders) {
        BoardStore boards = host.boardStore();
        Snapshots snapshots = host.snapshots();
        on.blocking(BoardCommands.BOARD_SAVE, call -> boards.saveAs(folders.prepare(call.get(BOARD))));
        on.blocking(BoardCommands.BOARD_LOAD, call -> boards.load(call.get(BOARD), toleranceOf(call)));
        on.blocking(BoardCommands.BOARD_PRELOAD, call -> boards.preload(call.get(BOARD), toleranceOf(call)));
        on.blocking(
                BoardCommands.BOARD_CHECK,
                (call, session) -> Bindings.DONE + " " + ProblemJson.of(boards.check(call.get(BOARD))));
        on.immediate(BoardCommands.BOARD_PRUNE, call -> host.boards().unplayed().prune());
        on.blocking(BoardCommands.BOARD_RENAME, call -> boards.rename(call.get(BOARD), call.get(Args.NEW_BOARD)));
        on.blocking(BoardCommands.BOARD_COPY, call -> boards.copy(call.get(BOARD), call.get(Args.NEW_BOARD)));
        on.blocking(BoardCommands.BOARD_REMOVE, call -> boards.remove(call.get(BOARD)));
        on.blocking(BoardCommands.SNAPSHOT_SAVE_PROPERTIES, call -> snapshots.saveWithProperties(call.get(SNAPSHOT)));
        on.immediate(BoardCommands.SNAPSHOT_RENAME, call -> snapshots.rename(call.get(SNAPSHOT), call.get(Args.NAME)));
        on.immediate(BoardCommands.SNAPSHOT_MOVE, call -> snapshots.move(call.get(SNAPSHOT), call.get(Args.POSITION)));
        on.immediate(BoardCommands.SNAPSHOT_SAVE, call -> snapshots.save(call.get(SNAPSHOT)));
        on.immediate(
                BoardCommands.SNAPSHOT_LOAD,
                call -> snapshots.load(call.get(SNAPSHOT), call.getOr(Args.MILLISECONDS, 0)));
        on.immediate(BoardCommands.SNAPSHOT_REMOVE, call -> snapshots.remove(call.get(SNAPSHOT)));
        on.immediate(
                BoardCommands.SNAPSHOT_LIST, (call, session) -> Bindings.DONE + " " + new HostJson(host).snapshots());
    }

    private static Tolerance toleranceOf(Call call) {
        return call.has(Args.PARTIAL) ? Tolerance.PARTIAL : Tolerance.STRICT;
    }
}

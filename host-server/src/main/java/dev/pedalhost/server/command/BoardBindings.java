package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.FOLDER;
import static dev.pedalhost.protocol.Args.SNAPSHOT;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.file.BoardStore;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.json.HostJson;

/** Binds the commands for boards and snapshots. */
final class BoardBindings {
    private BoardBindings() {}

    static void bind(Bindings on, Host host, BoardStore boards, Dispatcher dispatcher) {
        Snapshots snapshots = host.snapshots();
        on.blocking(BoardCommands.BOARD_SAVE, call -> {
            boards.save(call.get(FOLDER));
            host.boards().rename(new BoardFolder(call.get(FOLDER)).path().toString());
        });
        on.blocking(BoardCommands.BOARD_LOAD, call -> boards.load(call.get(FOLDER)));
        on.blocking(BoardCommands.BOARD_PRELOAD, call -> boards.preload(call.get(FOLDER)));
        on.blocking(BoardCommands.SETLIST_SELECT, call -> {
            SetList list = dispatcher.setList();
            if (list == null) {
                throw new Refusal(Status.REFUSED, "there is no set list; start the host with --setlist FILE");
            }
            list.select(call.get(Args.PROGRAM));
        });
        on.immediate(BoardCommands.SNAPSHOT_SAVE, call -> snapshots.save(call.get(SNAPSHOT)));
        on.immediate(
                BoardCommands.SNAPSHOT_LOAD,
                call -> snapshots.load(call.get(SNAPSHOT), call.getOr(Args.MILLISECONDS, 0)));
        on.immediate(BoardCommands.SNAPSHOT_REMOVE, call -> snapshots.remove(call.get(SNAPSHOT)));
        on.immediate(
                BoardCommands.SNAPSHOT_LIST, (call, session) -> Bindings.DONE + " " + new HostJson(host).snapshots());
        on.immediate(BoardCommands.SNAPSHOT_SET, call -> {
            int number = host.rack().get(call.get(Args.INSTANCE)).number();
            if (number >= Rack.FIRST_TOOL) {
                throw new Refusal(Status.INSTANCE_OUT_OF_RANGE, "tools are no part of a snapshot");
            }
            snapshots.store(new Board.Stored("", call.get(SNAPSHOT), number, Args.settingsOf(call)));
        });
    }
}

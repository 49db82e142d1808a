package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.edit.History;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.setting.SavedSetting;
import dev.pedalhost.core.platform.threads.Threading;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ChainCommands;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.MonitorCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.RigCommands;
import dev.pedalhost.protocol.TransportCommands;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the history which commands edit the board, as opposed to playing it or asking about it. */
final class EditCommands {
    private static final Set<Command> EDITS = Stream.of(
                    SavedSetting.BY_COMMAND.keySet(),
                    ChainCommands.EDITS,
                    List.of(
                            PluginCommands.MULTI_REMOVE,
                            ConnectionCommands.DISCONNECT,
                            ConnectionCommands.DISCONNECT_SAFE,
                            ConnectionCommands.DISCONNECT_ALL,
                            ConnectionCommands.CONNECT_MATCHING,
                            MappingCommands.MIDI_UNMAP,
                            MappingCommands.CV_UNMAP,
                            BoardCommands.BOARD_PRUNE,
                            BoardCommands.SNAPSHOT_SAVE,
                            BoardCommands.SNAPSHOT_SAVE_PROPERTIES,
                            BoardCommands.SNAPSHOT_REMOVE,
                            BoardCommands.SNAPSHOT_RENAME,
                            BoardCommands.SNAPSHOT_MOVE))
            .flatMap(Collection::stream)
            .filter(command -> command != TransportCommands.TRANSPORT && command != MonitorCommands.MONITOR_OUTPUT)
            .collect(Collectors.toUnmodifiableSet());

    private static final Set<Command> BOARD_CHANGES = Set.of(BoardCommands.BOARD_LOAD, RigCommands.SETLIST_SELECT);

    private EditCommands() {}

    /** Runs a command, and notes it if it succeeds. An edit that may wait is a step of its own. */
    static String run(Call call, Session session, Bindings.Binding binding, Host host) {
        Command command = call.command();
        History history = host.history();
        if (command == ControlCommands.PARAM_SET) {
            return setControl(call, session, binding, host);
        }
        if (ChainCommands.EDITS.contains(command) || command == HostCommands.SUBSCRIBE) {
            history.start();
        }
        boolean edits = EDITS.contains(command) && call.getOr(Args.INSTANCE, 0) < Rack.FIRST_TOOL;
        boolean ownStep = (edits ? command != ChainCommands.CHAIN_BLEND : BOARD_CHANGES.contains(command))
                && binding.threading() != Threading.IMMEDIATE
                && session.scriptDepth == 0;
        if (ownStep) {
            history.endStep();
        }
        String reply = binding.handler().reply(call, session);
        if (command == ChainCommands.CHAIN_BLEND) {
            history.noteValue(call.get(Args.INSTANCE), command.name(), 0, 0);
        } else if (edits) {
            history.noteEdit();
        } else if (command == BoardCommands.BOARD_SAVE) {
            history.noteSaved();
        } else if (command == BoardCommands.BOARD_RENAME || command == BoardCommands.BOARD_REMOVE) {
            history.forgetBoard(new BoardFolder(call.get(Args.BOARD)).path().toString());
        }
        if (ownStep) {
            history.endStep();
        }
        return reply;
    }

    /** Sets a control. The bypass is a footswitch, and so no edit. */
    private static String setControl(Call call, Session session, Bindings.Binding binding, Host host) {
        Control control = host.rack().control(call.get(Args.INSTANCE), call.get(Args.SYMBOL));
        float from = control.get();
        String reply = binding.handler().reply(call, session);
        if (control.instance() < Rack.FIRST_TOOL && control.isSetting() && !control.isBypass()) {
            host.history().noteValue(control.instance(), control.symbol(), from, control.get());
        }
        return reply;
    }
}

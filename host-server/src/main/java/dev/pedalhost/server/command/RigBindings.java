package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.SetLists;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.RigCommands;
import dev.pedalhost.server.json.HostJson;

/** Binds the commands for the set list and the tuner. */
final class RigBindings {
    private RigBindings() {}

    static void bind(Bindings on, Host host, UserFolders folders) {
        SetLists lists = host.setLists();
        on.blocking(RigCommands.SETLIST_SELECT, call -> lists.require().select(call.get(Args.PROGRAM)));
        on.blocking(RigCommands.SETLIST_NEW, call -> lists.create(folders.prepare(call.get(Args.FILE))));
        on.blocking(
                RigCommands.SETLIST_OPEN,
                call -> lists.open(call.get(Args.FILE), Tolerance.PARTIAL).begin(-1));
        on.blocking(RigCommands.SETLIST_SAVE, call -> lists.saveAs(call.get(Args.FILE)));
        on.blocking(RigCommands.SETLIST_CLOSE, call -> lists.closeList());
        on.blocking(
                RigCommands.SETLIST_SET,
                call -> lists.setEntry(
                        call.get(Args.PROGRAM),
                        call.get(Args.BOARD),
                        call.getOr(Args.SNAPSHOT, ""),
                        call.getOr(Args.MILLISECONDS, 0)));
        on.blocking(RigCommands.SETLIST_REMOVE, call -> lists.removeEntry(call.get(Args.PROGRAM)));
        on.blocking(RigCommands.SETLIST_MOVE, call -> lists.moveEntry(call.get(Args.PROGRAM), call.get(Args.POSITION)));
        on.blocking(
                RigCommands.SETLIST_MIDI,
                call -> lists.setMidi(call.get(Args.PROGRAM), new MidiMessages(call.get(Args.MIDI_BYTES))));
        on.blocking(RigCommands.SETLIST_CHANNEL, call -> lists.setChannel(call.get(Args.CHANNEL)));
        on.onControlThread(RigCommands.TUNER_INPUT, call -> host.rig().tuner().setInput(call.get(Args.PORT)));
        on.immediate(RigCommands.TUNER_GET, (call, session) -> Bindings.DONE + " " + new HostJson(host).tuner());
    }
}

package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.FILE;
import static dev.pedalhost.protocol.Args.FOLDER;
import static dev.pedalhost.protocol.Args.INSTANCES;
import static dev.pedalhost.protocol.Args.PRESET;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.setting.LiveBoard;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.Status;
import java.util.function.IntConsumer;

/** Binds the commands for plugins, presets and state. */
final class PluginBindings {

    private PluginBindings() {}

    static void bind(Bindings on, Host host) {
        Rack rack = host.rack();
        on.onControlThread(PluginCommands.MULTI_REMOVE, call -> {
            IntConsumer removal =
                    call.entries(INSTANCES).size() == 1 ? new LiveBoard(host.boards())::remove : rack::remove;
            Bindings.forEachInstance(call, removal);
        });
        on.onControlThread(PluginCommands.BUNDLE_ADD, call -> host.catalogue().addBundle(call.get(FOLDER)));
        on.onControlThread(
                PluginCommands.BUNDLE_REMOVE, call -> host.catalogue().removeBundle(call.get(FOLDER)));
        on.onControlThread(PluginCommands.LICENSEE, (call, session) -> {
            Instance instance = rack.find(call.get(Args.INSTANCE));
            return instance == null ? "" : instance.state().licensee();
        });
        on.blocking(
                PluginCommands.SHOW_EXTERNAL_UI,
                call -> rack.get(call.get(Args.INSTANCE)).window().show());
        on.blocking(
                PluginCommands.HIDE_EXTERNAL_UI,
                call -> rack.get(call.get(Args.INSTANCE)).window().hide());
        on.immediate(
                PluginCommands.MIDI_SEND,
                call -> rack.get(call.get(Args.INSTANCE))
                        .midi()
                        .send(call.get(Args.MIDI_STATUS), call.get(Args.FIRST_DATA), call.get(Args.SECOND_DATA)));
        on.immediate(PluginCommands.PANIC, call -> host.boards().panic());
        bindState(on, host, rack);
    }

    private static void bindState(Bindings on, Host host, Rack rack) {
        on.onControlThread(StateCommands.PRESET_SAVE, call -> savePreset(rack, call));
        on.onControlThread(
                StateCommands.PRESET_SHOW, (call, session) -> showPreset(host.catalogue(), call.get(PRESET)));
        on.onControlThread(StateCommands.STATE_SAVE, call -> host.states().save(call.get(FOLDER)));
        on.immediate(StateCommands.STATE_TMPDIR, call -> host.scratch().setRoot(call.get(FOLDER)));
    }

    private static void savePreset(Rack rack, Call call) {
        int number = call.get(Args.INSTANCE);
        if (number != Rack.TRANSPORT && rack.find(number) == null) {
            // mod-host replies with this status here.
            throw new Refusal(Status.INSTANCE_OUT_OF_RANGE, "there is no instance " + number);
        }
        rack.get(number)
                .state()
                .savePreset(
                        call.get(Args.LABEL), call.get(FOLDER), call.get(FILE).toString());
    }

    private static String showPreset(Catalogue catalogue, String uri) {
        try {
            return catalogue.showPreset(uri);
        } catch (HostException e) {
            throw new Refusal("", Refusals.of(e).explanation());
        }
    }
}

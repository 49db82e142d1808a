package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.FILE;
import static dev.pedalhost.protocol.Args.FOLDER;
import static dev.pedalhost.protocol.Args.INSTANCES;
import static dev.pedalhost.protocol.Args.ON;
import static dev.pedalhost.protocol.Args.PRESET;

import dev.pedalhost.core.Host;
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
import java.util.List;
import java.util.function.IntConsumer;

/** Binds the commands for plugins, presets and state. */
final class PluginBindings {
    private static final int ALL = -1;

    private PluginBindings() {}

    static void bind(Bindings on, Host host) {
        Rack rack = host.rack();
        on.structural(PluginCommands.ADD, (call, session) -> add(rack, session, List.of(call), true));
        on.structural(PluginCommands.PRELOAD, (call, session) -> add(rack, session, List.of(call), false));
        on.structural(
                PluginCommands.MULTI_ADD, (call, session) -> add(rack, session, call.entries(Args.PLUGINS), true));
        on.structural(
                PluginCommands.MULTI_PRELOAD, (call, session) -> add(rack, session, call.entries(Args.PLUGINS), false));
        on.structural(
                PluginCommands.ACTIVATE,
                call -> rack.get(call.get(Args.INSTANCE)).setActive(call.get(ON)));
        on.structural(
                PluginCommands.MULTI_ACTIVATE,
                call -> Bindings.forEachInstance(
                        call, number -> rack.get(number).setActive(call.get(ON))));
        on.structural(PluginCommands.REMOVE, call -> remove(host, call.get(Args.INSTANCE)));
        on.structural(PluginCommands.MULTI_REMOVE, call -> {
            IntConsumer removal = call.entries(INSTANCES).size() == 1 ? number -> remove(host, number) : rack::remove;
            Bindings.forEachInstance(call, removal);
        });
        on.structural(PluginCommands.BUNDLE_ADD, call -> host.catalogue().addBundle(call.get(FOLDER)));
        on.structural(PluginCommands.BUNDLE_REMOVE, call -> host.catalogue().removeBundle(call.get(FOLDER)));
        on.structural(PluginCommands.LICENSEE, (call, session) -> {
            Instance instance = rack.find(call.get(Args.INSTANCE));
            return instance == null ? "" : instance.licensee();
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
                        .sendMidi(call.get(Args.MIDI_STATUS), call.get(Args.FIRST_DATA), call.get(Args.SECOND_DATA)));
        bindState(on, host, rack);
    }

    private static void bindState(Bindings on, Host host, Rack rack) {
        on.structural(
                StateCommands.CONFIGURE,
                call -> rack.configure(call.get(Args.INSTANCE), call.get(Args.KEY), call.get(Args.PROPERTY_VALUE)));

        on.structural(
                StateCommands.PRESET_LOAD,
                call -> rack.get(call.get(Args.INSTANCE)).state().loadPreset(call.get(PRESET)));
        on.structural(StateCommands.PRESET_SAVE, call -> savePreset(rack, call));
        on.structural(StateCommands.PRESET_SHOW, (call, session) -> showPreset(host.catalogue(), call.get(PRESET)));
        on.structural(StateCommands.STATE_SAVE, call -> host.states().save(call.get(FOLDER)));
        on.structural(StateCommands.STATE_LOAD, call -> host.states().load(call.get(FOLDER)));
        on.immediate(StateCommands.STATE_TMPDIR, call -> host.scratch().setRoot(call.get(FOLDER)));
    }

    private static String add(Rack rack, Session session, List<Call> entries, boolean active) {
        HostException.tryEach(entries, entry -> {
            if (session.scriptDepth == 0) { // a script would bring the crash loop back
                rack.release(entry.get(Args.PLUGIN));
            }
            rack.add(entry.get(Args.PLUGIN), entry.get(Args.NEW_INSTANCE), entry.getOr(Args.NAME, ""), active);
        });
        return entries.size() == 1 ? "resp " + entries.get(0).get(Args.NEW_INSTANCE) : Bindings.DONE;
    }

    private static void remove(Host host, int number) {
        if (number == ALL) {
            host.clearBoard();
        } else {
            host.rack().remove(number);
        }
    }

    private static void savePreset(Rack rack, Call call) {
        int number = call.get(Args.INSTANCE);
        if (number != Rack.TRANSPORT && rack.find(number) == null) {
            throw new Refusal(Status.INSTANCE_OUT_OF_RANGE, "there is no instance " + number); // mod-host's status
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
            throw new Refusal("", Dispatcher.refusalOf(e).explanation());
        }
    }
}

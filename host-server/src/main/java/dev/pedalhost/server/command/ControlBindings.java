package dev.pedalhost.server.command;

import com.google.gson.JsonPrimitive;
import dev.pedalhost.core.rack.Controls;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.PluginState;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ControlCommands;

/** Binds the commands that read controls and properties, and those that pre-run plugins. */
final class ControlBindings {
    private ControlBindings() {}

    static void bind(Bindings on, Rack rack) {
        on.immediate(
                ControlCommands.PARAM_GET,
                (call, session) -> Bindings.number(
                        Controls.reportedValue(rack.control(call.get(Args.INSTANCE), call.get(Args.SYMBOL)))));
        on.onControlThread(ControlCommands.PARAM_TEXT, (call, session) -> {
            Instance instance = rack.get(call.get(Args.INSTANCE));
            return Bindings.DONE + " "
                    + new JsonPrimitive(
                            instance.state().textOf(instance.controls().get(call.get(Args.SYMBOL))));
        });
        on.onControlThread(ControlCommands.PRE_RUN, call -> preRun(rack.get(call.get(Args.INSTANCE)), call));
        on.onControlThread(
                ControlCommands.MULTI_PRE_RUN,
                call -> Bindings.forEachInstance(call, number -> preRun(rack.get(number), call)));
        on.immediate(ControlCommands.PATCH_GET, call -> {
            PluginState state = rack.get(call.get(Args.INSTANCE)).state();
            String uri = call.get(Args.PROPERTY);
            state.requestProperty(uri.isEmpty() ? null : state.property(uri));
        });
    }

    /** Sets the values and runs the plugin. As in mod-host, the values stay even if the plugin cannot be run. */
    private static void preRun(Instance instance, Call call) {
        instance.controls().flush(call.get(Args.RESET), Args.settingsOf(call));
        instance.preRun();
    }
}

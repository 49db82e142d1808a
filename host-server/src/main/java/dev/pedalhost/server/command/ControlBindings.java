package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.ON;
import static dev.pedalhost.protocol.Args.PROPERTY;
import static dev.pedalhost.protocol.Args.SYMBOL;
import static dev.pedalhost.protocol.Args.VALUE;

import dev.pedalhost.core.board.file.PropertyText;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.rack.BypassMode;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.PluginCommands;
import java.util.function.IntConsumer;

/** Binds the commands for controls, bypass and properties. */
final class ControlBindings {
    private final Rack rack;

    private ControlBindings(Rack rack) {
        this.rack = rack;
    }

    static void bind(Bindings on, Rack rack) {
        new ControlBindings(rack).bind(on);
    }

    private void bind(Bindings on) {
        on.immediate(
                ControlCommands.PARAM_SET,
                call -> rack.control(call.get(Args.INSTANCE), call.get(SYMBOL)).set(call.get(VALUE)));
        on.immediate(
                ControlCommands.PARAM_GET,
                (call, session) -> Bindings.number(
                        rack.control(call.get(Args.INSTANCE), call.get(SYMBOL)).get()));
        on.immediate(ControlCommands.PARAMS_FLUSH, call -> flush(call.get(Args.INSTANCE), call));
        on.structural(ControlCommands.PRE_RUN, call -> preRun(call.get(Args.INSTANCE), call));
        on.immediate(
                ControlCommands.MULTI_PARAM_SET,
                call -> together(
                        call, number -> rack.control(number, call.get(SYMBOL)).set(call.get(VALUE))));
        on.immediate(ControlCommands.MULTI_PARAMS_FLUSH, call -> together(call, number -> flush(number, call)));
        on.structural(
                ControlCommands.MULTI_PRE_RUN, call -> Bindings.forEachInstance(call, number -> preRun(number, call)));

        on.immediate(PluginCommands.BYPASS, call -> bypass(call.get(Args.INSTANCE), call.get(ON)));
        on.immediate(PluginCommands.MULTI_BYPASS, call -> together(call, number -> bypass(number, call.get(ON))));
        on.immediate(
                PluginCommands.BYPASS_MODE,
                call -> rack.get(call.get(Args.INSTANCE))
                        .controls()
                        .setBypassMode(call.choice(Args.BYPASS_STYLE, BypassMode.class)));

        on.immediate(ControlCommands.PATCH_SET, call -> {
            Instance instance = rack.get(call.get(Args.INSTANCE));
            PropertyInfo property = instance.state().property(call.get(PROPERTY));
            instance.state().setProperty(property, PropertyText.read(property, call.get(Args.PROPERTY_VALUE)));
        });
        on.immediate(ControlCommands.PATCH_GET, call -> {
            Instance instance = rack.get(call.get(Args.INSTANCE));
            instance.state()
                    .requestProperty(
                            call.get(PROPERTY).isEmpty()
                                    ? null
                                    : instance.state().property(call.get(PROPERTY)));
        });
    }

    private void together(Call call, IntConsumer action) {
        rack.together(() -> Bindings.forEachInstance(call, action));
    }

    private void bypass(int number, boolean on) {
        rack.get(number).controls().get(Control.BYPASS).set(on ? 1 : 0);
    }

    private void flush(int number, Call call) {
        rack.get(number).controls().flush(call.get(Args.RESET), Args.settingsOf(call));
    }

    /** As in mod-host, the values are set even if the plugin cannot be run. */
    private void preRun(int number, Call call) {
        flush(number, call);
        rack.get(number).preRun();
    }
}

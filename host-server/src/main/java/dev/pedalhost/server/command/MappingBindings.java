package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.MAX;
import static dev.pedalhost.protocol.Args.MIN;
import static dev.pedalhost.protocol.Args.SYMBOL;
import static dev.pedalhost.protocol.Args.VALUE;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.mapping.controlchain.Assignment;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import java.util.List;
import java.util.function.Consumer;

/** Binds the commands for MIDI, CV and hardware controllers. */
final class MappingBindings {
    private final Host host;

    private MappingBindings(Host host) {
        this.host = host;
    }

    static void bind(Bindings on, Host host) {
        new MappingBindings(host).bind(on);
    }

    private void bind(Bindings on) {
        // These three can block, since they may ask JACK for the MIDI output. They do not wait for the control thread.
        on.blocking(
                MappingCommands.MIDI_LEARN,
                call -> host.midi().learn(control(call), call.get(MIN), call.get(MAX), false));
        on.blocking(
                MappingCommands.MIDI_LEARN_ANY,
                call -> host.midi().learn(control(call), call.get(MIN), call.get(MAX), true));
        on.blocking(
                MappingCommands.MIDI_UNMAP,
                (call, session) ->
                        host.midi().unmap(control(call)) ? call.command().successReply() : Bindings.DONE);
        on.onControlThread(
                MappingCommands.CV_UNMAP,
                call -> host.cv().unmap(host.rack().get(call.get(Args.INSTANCE)), call.get(SYMBOL)));
        on.blocking(MappingCommands.CC_MAP, this::assign);
        on.blocking(
                MappingCommands.CC_VALUE_SET,
                call -> host.controlChain().showValue(controlChainControl(call), call.get(VALUE)));
        on.blocking(MappingCommands.CC_UNMAP, call -> host.controlChain().unassign(controlChainControl(call)));

        Consumer<Call> noHmi = call -> {
            throw new Refusal(Status.NO_HMI, "only MOD devices have an HMI");
        };
        on.immediate(MappingCommands.HMI_MAP, noHmi);
        on.immediate(MappingCommands.HMI_UNMAP, noHmi);
    }

    private Control control(Call call) {
        return host.rack().control(call.get(Args.INSTANCE), call.get(SYMBOL));
    }

    /**
     * Returns the control that a Control Chain command names. The daemon is checked first, so that without it the reply
     * is the same whether or not the instance exists.
     */
    private Control controlChainControl(Call call) {
        host.controlChain().requireDaemon();
        return control(call);
    }

    private void assign(Call call) {
        List<PortInfo.ScalePoint> options = call.entries(Args.OPTIONS).stream()
                .map(option -> new PortInfo.ScalePoint(option.get(VALUE), option.get(Args.LABEL)))
                .toList();
        if (options.size() == 1) {
            throw new Refusal(Status.BAD_OPERATOR_OR_LIST, "a list of options needs at least two");
        }
        Control control = controlChainControl(call);
        host.controlChain()
                .assign(new Assignment(
                        control,
                        call.get(Args.DEVICE),
                        call.get(Args.ACTUATOR),
                        call.get(Args.LABEL),
                        call.get(VALUE),
                        call.get(MIN),
                        call.get(MAX),
                        call.get(Args.STEPS),
                        call.getOr(Args.FLAGS, 0),
                        call.get(Args.UNIT),
                        options));
    }
}

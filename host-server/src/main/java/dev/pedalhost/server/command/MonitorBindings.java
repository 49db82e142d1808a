package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.CHANNEL;
import static dev.pedalhost.protocol.Args.ON;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.MonitorCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.feedback.MonitorSocket;
import java.util.stream.IntStream;

/** Binds the commands that turn reports on and off. */
final class MonitorBindings {
    private static final int ALL_CHANNELS = -1;

    private MonitorBindings() {}

    static void bind(Bindings on, Host host, MonitorSocket socket) {
        on.immediate(
                MonitorCommands.MONITOR_OUTPUT_OFF,
                call -> host.rack().get(call.get(Args.INSTANCE)).outputs().monitor(call.get(Args.OUTPUT), false));
        on.immediate(
                MonitorCommands.MONITOR_MIDI_PROGRAM,
                call -> host.midi().monitorPrograms(call.get(CHANNEL), call.get(ON)));
        on.immediate(
                MonitorCommands.MONITOR_MIDI_CONTROL,
                call -> host.midi().monitorControllers(call.get(CHANNEL), call.get(ON)));
        on.immediate(MonitorCommands.MIDI_PROGRAM_LISTEN, call -> {
            IntStream channels = call.get(CHANNEL) == ALL_CHANNELS
                    ? IntStream.range(0, MidiSource.CHANNELS)
                    : IntStream.of(call.get(CHANNEL));
            channels.forEach(channel -> host.midi().monitorPrograms(channel, call.get(ON)));
        });
        on.blocking(MonitorCommands.MONITOR_AUDIO_LEVELS, call -> {
            if (call.get(ON)) {
                host.levels().watch(call.get(Args.PORT));
            } else {
                host.levels().unwatch(call.get(Args.PORT));
            }
        });
        on.blocking(MonitorCommands.MONITOR, (call, session) -> {
            socket.disconnect();
            return !call.get(ON) || socket.connect(call.get(Args.TCP_PORT)) ? Bindings.DONE : "resp 1";
        });
        on.immediate(MonitorCommands.PARAM_MONITOR, call -> {
            if (!socket.isConnected()) {
                // mod-host replies with this status here.
                throw new Refusal(Status.INSTANCE_OUT_OF_RANGE, "there is no monitor connection");
            }
            Control control =
                    host.rack().get(call.get(Args.INSTANCE)).controls().get(call.get(Args.SYMBOL));
            socket.watch(control, call.get(Args.OPERATOR), call.get(Args.VALUE));
        });
        on.immediate(
                MonitorCommands.CPU_LOAD,
                (call, session) -> Bindings.number(host.driver().load()));
        on.immediate(
                MonitorCommands.MAX_CPU_LOAD,
                (call, session) -> Bindings.number(host.driver().peakLoad()));
    }
}

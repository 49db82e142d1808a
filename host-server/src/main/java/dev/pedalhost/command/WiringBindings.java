package dev.pedalhost.command;

import static dev.pedalhost.protocol.Args.OTHER_PORT;
import static dev.pedalhost.protocol.Args.PORT;

import dev.pedalhost.host.Host;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.rack.Wiring;
import java.util.function.Consumer;

/** Binds the commands for connections. */
final class WiringBindings {
    private WiringBindings() {}

    static void bind(Bindings on, Host host) {
        Wiring wiring = host.wiring();
        Consumer<Call> connect = call -> wiring.connect(call.get(PORT), call.get(OTHER_PORT));
        on.structural(ConnectionCommands.CONNECT, connect);
        on.structural(ConnectionCommands.CONNECT_SAFE, connect);
        on.structural(
                ConnectionCommands.CONNECT_MATCHING,
                call -> wiring.connectMatching(call.get(PORT), call.get(OTHER_PORT)));
        on.structural(ConnectionCommands.DISCONNECT, call -> wiring.disconnect(call.get(PORT), call.get(OTHER_PORT)));
        on.structural(
                ConnectionCommands.DISCONNECT_SAFE,
                call -> wiring.disconnectSafely(call.get(PORT), call.get(OTHER_PORT)));
        on.structural(ConnectionCommands.DISCONNECT_ALL, call -> wiring.disconnectAll(call.get(PORT)));
    }
}

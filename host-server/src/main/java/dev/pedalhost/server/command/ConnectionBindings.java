package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.OTHER_PORT;
import static dev.pedalhost.protocol.Args.PORT;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ConnectionCommands;
import java.util.function.Consumer;

/** Binds the commands for connections. */
final class ConnectionBindings {
    private ConnectionBindings() {}

    static void bind(Bindings on, Host host) {
        Connections connections = host.connections();
        Consumer<Call> connect = call -> connections.connect(call.get(PORT), call.get(OTHER_PORT));
        on.structural(ConnectionCommands.CONNECT, connect);
        on.structural(ConnectionCommands.CONNECT_SAFE, connect);
        on.structural(
                ConnectionCommands.CONNECT_MATCHING,
                call -> connections.connectMatching(call.get(PORT), call.get(OTHER_PORT)));
        on.structural(
                ConnectionCommands.DISCONNECT, call -> connections.disconnect(call.get(PORT), call.get(OTHER_PORT)));
        on.structural(
                ConnectionCommands.DISCONNECT_SAFE,
                call -> connections.disconnectSafely(call.get(PORT), call.get(OTHER_PORT)));
        on.structural(ConnectionCommands.DISCONNECT_ALL, call -> connections.disconnectAll(call.get(PORT)));
    }
}

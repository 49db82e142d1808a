package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.OTHER_PORT;
import static dev.pedalhost.protocol.Args.PORT;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.protocol.ConnectionCommands;

/** Binds the commands for connections. */
final class ConnectionBindings {
    private ConnectionBindings() {}

    static void bind(Bindings on, Host host) {
        Connections connections = host.connections();

        on.onControlThread(
                ConnectionCommands.CONNECT_MATCHING,
                call -> connections.connectMatching(call.get(PORT), call.get(OTHER_PORT)));
        on.onControlThread(
                ConnectionCommands.DISCONNECT, call -> connections.disconnect(call.get(PORT), call.get(OTHER_PORT)));
        on.onControlThread(
                ConnectionCommands.DISCONNECT_SAFE,
                call -> connections.disconnectSafely(call.get(PORT), call.get(OTHER_PORT)));
        on.onControlThread(ConnectionCommands.DISCONNECT_ALL, call -> connections.disconnectAll(call.get(PORT)));
    }
}

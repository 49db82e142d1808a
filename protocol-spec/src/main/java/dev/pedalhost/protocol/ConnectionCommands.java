package dev.pedalhost.protocol;

import java.util.List;

/** Commands that wire ports. */
public final class ConnectionCommands {
    private static final String PAIR = " effect_0:out mod-monitor:in_1";

    public static final Command CONNECT = new Command(
                    "connect", "Connects an output and an input, in either order.", Args.PORT, Args.OTHER_PORT)
            .example("connect" + PAIR);

    public static final Command CONNECT_SAFE = new Command(
                    "connect_safe", "The same as `connect`.", Args.PORT, Args.OTHER_PORT)
            .example("connect_safe" + PAIR);

    public static final Command CONNECT_MATCHING = new Command(
                    "connect_matching",
                    "Connects all that the first port is connected to with the second as well.",
                    Args.PORT,
                    Args.OTHER_PORT)
            .example("connect_matching mod-monitor:in_1 mod-monitor:in_2");

    public static final Command DISCONNECT = new Command(
                    "disconnect", "Cuts a connection; -206 if there is none.", Args.PORT, Args.OTHER_PORT)
            .example("connect" + PAIR)
            .example("disconnect" + PAIR);

    public static final Command DISCONNECT_SAFE = new Command(
                    "disconnect_safe",
                    "As `disconnect`, but -205 if a port is missing or has no connection at all.",
                    Args.PORT,
                    Args.OTHER_PORT)
            .example("disconnect_safe" + PAIR, "resp -205");

    public static final Command DISCONNECT_ALL = new Command(
                    "disconnect_all", "Cuts every connection of a port.", Args.PORT)
            .example("disconnect_all effect_0:out");

    static final List<Command> ALL =
            List.of(CONNECT, CONNECT_SAFE, CONNECT_MATCHING, DISCONNECT, DISCONNECT_SAFE, DISCONNECT_ALL);

    private ConnectionCommands() {}
}

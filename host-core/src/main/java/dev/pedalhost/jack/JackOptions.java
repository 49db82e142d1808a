package dev.pedalhost.jack;

/**
 * How the host uses JACK.
 *
 * @param server the server's name; empty for the default
 * @param prefix what goes before the names of the host's clients; may be empty
 * @param master whether there is a {@code mod-monitor} client
 * @param threads the most threads that the graph engine may share a cycle among
 */
public record JackOptions(String server, String prefix, boolean master, EngineKind engine, int threads) {}

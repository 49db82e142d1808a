package dev.pedalhost.jack;

/**
 * How the host presents itself to JACK.
 *
 * @param server the server's name; empty for the default
 * @param prefix what goes before the names of the host's clients; may be empty
 * @param master whether there is a {@code mod-monitor} client
 */
public record JackOptions(String server, String prefix, boolean master) {}

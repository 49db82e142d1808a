package dev.pedalhost.server.web;

import java.util.List;

/**
 * The settings of the web panel's server.
 *
 * @param port the TCP port, or 0 for any free one
 * @param names the host names that browsers may use for this machine, besides its address and {@code localhost}
 */
public record WebOptions(int port, List<String> names) {}

package dev.pedalhost.server.web;

import java.util.List;

/**
 * Where the panel is served.
 *
 * @param port 0 asks for a free one
 * @param names what browsers may call this machine, besides its address and {@code localhost}
 */
public record WebOptions(int port, List<String> names) {}

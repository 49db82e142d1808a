package dev.pedalhost.server.net;

import dev.pedalhost.server.web.WebOptions;
import java.io.PrintStream;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Holds the server's address, ports and authentication settings.
 *
 * @param feedbackPort negative for no feedback port; for it and {@code controlPort}, 0 picks a free port
 * @param token the secret that a client must send first, or null if no authentication is required
 * @param trace where commands and replies are printed, or null to print nothing
 * @param web the panel's settings, or null to serve no panel
 */
public record ServerOptions(
        InetAddress address,
        int controlPort,
        int feedbackPort,
        @Nullable String token,
        @Nullable PrintStream trace,
        @Nullable WebOptions web) {}

package dev.pedalhost.server.net;

import dev.pedalhost.server.web.WebOptions;
import java.io.PrintStream;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Where and for whom the server listens.
 *
 * @param feedbackPort negative for none; for either port, 0 asks for a free one
 * @param token what a client must present first; null if anyone may come in
 * @param trace where commands and replies are printed; null for nowhere
 * @param web null for no panel
 */
public record ServerOptions(
        InetAddress address,
        int controlPort,
        int feedbackPort,
        @Nullable String token,
        @Nullable PrintStream trace,
        @Nullable WebOptions web) {}

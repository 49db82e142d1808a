package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.Words;
import java.security.MessageDigest;
import java.util.List;

/** Decides from its first commands whether a connection is let in. */
final class Gate {
    private static final List<String> HTTP_METHODS =
            List.of("GET", "HEAD", "POST", "PUT", "DELETE", "CONNECT", "OPTIONS", "TRACE", "PATCH", "PRI");

    private Gate() {}

    /** A web page can make a browser send a request, whose body would be taken for commands. */
    static boolean looksLikeHttp(String firstCommand) {
        for (String method : HTTP_METHODS) {
            if (firstCommand.startsWith(method + " ")) {
                return true;
            }
        }
        return false;
    }

    static boolean presentsToken(String command, String token) {
        List<String> words = Words.split(command);
        return words.size() == 2
                && words.get(0).equals(HostCommands.AUTH.name())
                && MessageDigest.isEqual(words.get(1).getBytes(UTF_8), token.getBytes(UTF_8));
    }
}

package dev.pedalhost.app.shell;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.pedalhost.protocol.QueryCommands;
import org.jspecify.annotations.Nullable;

/** Sends commands to a host. Only one thread may use it at a time. */
@FunctionalInterface
public interface CommandSender {
    String JSON_REPLY = "resp 0 ";

    /** Sends a command and returns its reply. */
    String send(String command);

    /** Sends a query and returns the JSON of its reply, or null if the query is refused. */
    default @Nullable JsonElement ask(String query) {
        String reply = send(query);
        return reply.startsWith(JSON_REPLY) ? JsonParser.parseString(reply.substring(JSON_REPLY.length())) : null;
    }

    /** Returns the host's explanation of the last failure, or an empty string if it cannot be had. */
    default String lastError() {
        JsonElement failure = ask(QueryCommands.LAST_ERROR.with());
        return failure == null ? "" : Table.text(failure, "message");
    }
}

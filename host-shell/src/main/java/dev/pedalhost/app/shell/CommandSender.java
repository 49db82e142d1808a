package dev.pedalhost.app.shell;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.pedalhost.protocol.QueryCommands;
import org.jspecify.annotations.Nullable;

/** A way to send commands to a host. One thread at a time. */
@FunctionalInterface
public interface CommandSender {
    String JSON_REPLY = "resp 0 ";

    /** Returns the reply. */
    String send(String command);

    /** The JSON that a query answers with; null if it is refused. */
    default @Nullable JsonElement ask(String query) {
        String reply = send(query);
        return reply.startsWith(JSON_REPLY) ? JsonParser.parseString(reply.substring(JSON_REPLY.length())) : null;
    }

    /** The cause of the last failure, in words. */
    default String lastError() {
        JsonElement failure = ask(QueryCommands.LAST_ERROR.with());
        return failure == null ? "" : Table.text(failure, "message");
    }
}

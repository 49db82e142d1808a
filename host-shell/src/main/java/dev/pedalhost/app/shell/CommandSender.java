package dev.pedalhost.app.shell;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.QueryCommands;
import dev.pedalhost.protocol.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends commands to a host. Only one thread may use it at a time. */
@FunctionalInterface
public interface CommandSender {
    String JSON_REPLY = "resp 0 ";
    int MAX_SUGGESTIONS = 12;

    /** Sends a command and returns its reply. */
    String send(String command);

    /** Sends a query and returns the JSON of its reply, or null if the query is refused. */
    default @Nullable JsonElement ask(String query) {
        String reply = send(query);
        return reply.startsWith(JSON_REPLY) ? JsonParser.parseString(reply.substring(JSON_REPLY.length())) : null;
    }

    /** Returns lines that suggest URIs, if a command was refused because it gave part of a plugin's name in the place of one. */
    default List<String> pluginsMeantBy(List<String> words, String reply) {
        Command command = words.size() < 2 ? null : Language.find(words.get(0));
        boolean namesPlugin = command != null && command.forms().get(0).indexOf(Args.PLUGIN) == 0;
        if (!namesPlugin
                || !reply.equals(Status.UNKNOWN_URI.reply())
                || words.get(1).contains(":")) {
            return List.of();
        }
        JsonElement found = ask(QueryCommands.PLUGIN_LIST.with(words.get(1)));
        List<JsonElement> plugins =
                found == null ? List.of() : found.getAsJsonArray().asList();
        List<String> lines = new ArrayList<>();
        plugins.stream()
                .sorted(Comparator.comparingInt(
                        plugin -> Table.text(plugin, "name").length()))
                .limit(MAX_SUGGESTIONS)
                .forEach(plugin -> lines.add(
                        Table.printable("  " + Table.text(plugin, "uri") + "  (" + Table.text(plugin, "name") + ")")));
        if (!lines.isEmpty()) {
            lines.add(0, plugins.size() > MAX_SUGGESTIONS ? "these fit, and plugin_list has more:" : "these fit:");
        }
        return lines;
    }

    /** Returns the host's explanation of the last failure, or an empty string if it cannot be had. */
    default String lastError() {
        JsonElement failure = ask(QueryCommands.LAST_ERROR.with());
        return failure == null ? "" : Table.text(failure, "message");
    }
}

package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lets a board's lines find the controls that updates of its plugins have renamed. */
final class RenamedControls {
    /** The present symbols by the earlier ones, for each instance that has any. */
    private final Map<Integer, Map<String, String>> byInstance = new HashMap<>();

    RenamedControls(Board board, Catalogue catalogue) {
        for (Board.PluginEntry plugin : board.plugins()) {
            for (Board.SettingEntry setting : plugin.settings()) {
                if (setting.call().command() == StateCommands.STATE_LOAD && setting.file() != null) {
                    byInstance.put(plugin.number(), catalogue.renamedControls(plugin.uri(), setting.file()));
                }
            }
        }
        byInstance.values().removeIf(Map::isEmpty);
    }

    boolean isEmpty() {
        return byInstance.isEmpty();
    }

    /** Returns a line with the present symbols. */
    String update(String line) {
        try {
            Call call = Script.parseLine(line);
            Map<String, String> renames = call == null ? null : byInstance.get(call.getOr(Args.INSTANCE, -1));
            boolean lists = call != null
                    && List.of(ControlCommands.PARAMS_FLUSH, BoardCommands.SNAPSHOT_SET)
                            .contains(call.command());
            if (call == null || renames == null || !(lists || call.has(Args.SYMBOL))) {
                return line;
            }
            List<String> words = new ArrayList<>(Words.splitScriptLine(line));
            // A list is pairs of a symbol and a value, after the command, two arguments and a count.
            for (int i = lists ? 4 : 2; i < (lists ? words.size() : 3); i += 2) {
                words.set(i, renames.getOrDefault(words.get(i), words.get(i)));
            }
            return Words.join(words);
        } catch (Refusal reportedWhenItIsRead) {
            return line;
        }
    }
}

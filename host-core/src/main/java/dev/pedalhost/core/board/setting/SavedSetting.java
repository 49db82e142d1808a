package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threading;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Command;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One kind of thing that a board saves: the commands that set it, and what they do. */
public sealed interface SavedSetting permits InstanceSetting, BoardSetting {
    /** The setting that each command of a board belongs to. */
    Map<Command, SavedSetting> BY_COMMAND = index();

    private static Map<Command, SavedSetting> index() {
        Map<Command, SavedSetting> settings = new HashMap<>();
        for (SavedSetting[] kind : List.<SavedSetting[]>of(InstanceSetting.values(), BoardSetting.values())) {
            for (SavedSetting setting : kind) {
                setting.commands().forEach(command -> settings.put(command, setting));
            }
        }
        return Map.copyOf(settings);
    }

    /** Does what a command says to a board. Throws if the command is none that a board may hold. */
    static void run(Call call, BoardEditor board) {
        SavedSetting setting = BY_COMMAND.get(call.command());
        if (setting == null) {
            throw HostException.refused(
                    "a board may only describe a board, and '" + call.command().name() + "' does not");
        }
        setting.apply(call, board);
    }

    List<Command> commands();

    /** Returns what its commands wait for when they edit the playing board. */
    Threading threading();

    /** Does what one of its commands says. */
    void apply(Call call, BoardEditor board);
}

package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.setting.BoardEditor;
import dev.pedalhost.core.board.setting.LiveBoard;
import dev.pedalhost.core.board.setting.SavedSetting;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;

/** Binds each command that a board may hold to its {@link SavedSetting}, which applies it to the playing board. */
final class SettingBindings {
    private SettingBindings() {}

    static void bind(Bindings on, Host host) {
        BoardEditor inScript = new LiveBoard(host.boards());
        // Only a client's own command releases a plugin from quarantine. If one in a script did so too, a start-up
        // script
        // could crash the host at every restart.
        BoardEditor direct = new LiveBoard(host.boards()) {
            @Override
            public void isolate(int number, boolean isolated) {
                if (!isolated) {
                    host.rack().releaseFromQuarantine(number);
                }
                super.isolate(number, isolated);
            }
        };
        SavedSetting.BY_COMMAND.forEach((command, setting) -> on.bind(command, setting.threading(), (call, session) -> {
            setting.apply(call, session.scriptDepth == 0 ? direct : inScript);
            return replyTo(call);
        }));
    }

    /**
     * Returns the reply to a command that has succeeded. A command that adds a single plugin replies with the new
     * instance's number.
     */
    private static String replyTo(Call call) {
        Call only = call.has(Args.PLUGINS) && call.entries(Args.PLUGINS).size() == 1
                ? call.entries(Args.PLUGINS).get(0)
                : call;
        return only.has(Args.NEW_INSTANCE)
                ? "resp " + only.get(Args.NEW_INSTANCE)
                : call.command().successReply();
    }
}

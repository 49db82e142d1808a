package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.board.file.UserPresets;
import dev.pedalhost.core.card.PrivateServer;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.QueryCommands;
import dev.pedalhost.server.files.Intake;
import dev.pedalhost.server.json.CardJson;
import dev.pedalhost.server.json.FileJson;
import dev.pedalhost.server.json.HostJson;
import dev.pedalhost.server.json.Json;
import dev.pedalhost.server.json.MeterJson;
import dev.pedalhost.server.json.PluginJson;
import org.jspecify.annotations.Nullable;

/** Binds the commands that answer with JSON. */
final class QueryBindings {
    private QueryBindings() {}

    static void bind(Bindings on, Host host, @Nullable PrivateServer jack, String version, UserFolders folders) {
        on.blocking(
                QueryCommands.PLUGIN_LIST,
                (call, session) -> reply(PluginJson.list(host.catalogue(), call.getOr(Args.TEXT, ""))));
        on.blocking(
                QueryCommands.PLUGIN_INFO,
                (call, session) -> reply(PluginJson.info(host.catalogue(), call.get(Args.PLUGIN))));
        on.blocking(QueryCommands.INSTANCE_LIST, (call, session) -> reply(new HostJson(host).instances()));
        on.blocking(
                QueryCommands.INSTANCE_INFO,
                (call, session) ->
                        reply(new HostJson(host).instance(call.get(Args.INSTANCE), new UserPresets(folders))));
        on.blocking(QueryCommands.PORT_LIST, (call, session) -> reply(new HostJson(host).ports()));
        on.blocking(QueryCommands.CONNECTION_LIST, (call, session) -> reply(new HostJson(host).connections()));
        on.blocking(
                QueryCommands.STATUS,
                (call, session) -> reply(CardJson.addTo(new HostJson(host).status(version), host, jack)
                        .put("boards_folder", folders.boards())
                        .put("media_folder", folders.media())
                        .put("max_file_bytes", Intake.MAX_FILE_BYTES)));
        on.immediate(
                QueryCommands.METERS,
                (call, session) -> reply(
                        MeterJson.of(host, call.has(Args.INSTANCE) ? host.rack().get(call.get(Args.INSTANCE)) : null)));
        on.blocking(
                QueryCommands.BOARD_LIST,
                (call, session) -> reply(FileJson.boards(folders, host.boards().name())));
        on.blocking(QueryCommands.MEDIA_LIST, (call, session) -> reply(FileJson.media(folders)));
        on.immediate(
                QueryCommands.SETLIST_LIST,
                (call, session) -> reply(FileJson.setList(host.setLists().current())));
        on.blocking(QueryCommands.SETLIST_FILES, (call, session) -> reply(FileJson.setLists(folders)));
        on.immediate(QueryCommands.MAPPING_LIST, (call, session) -> reply(new HostJson(host).mappingList()));
        on.immediate(QueryCommands.LAST_ERROR, (call, session) -> {
            Session.Failure failure = session.lastFailure;
            return reply(new Json()
                    .put("command", failure == null ? null : failure.command())
                    .put("reply", failure == null ? null : failure.reply())
                    .put("message", failure == null ? null : failure.message()));
        });
    }

    private static String reply(Object json) {
        return Bindings.DONE + " " + json;
    }
}

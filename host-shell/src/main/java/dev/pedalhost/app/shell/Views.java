package dev.pedalhost.app.shell;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.function.Function;

/** Formats the JSON replies to queries for the interactive shell. */
final class Views {
    private Views() {}

    /** Returns a query's reply as tables or fields. The reply to any other command is returned unchanged. */
    static String of(String command, String reply) {
        Function<JsonElement, String> view = switch (command) {
            case "plugin_list" -> list("name", "category", "uri");
            case "instance_list" -> list("instance", "name", "display_name", "active", "bypassed", "uri");
            case "port_list" -> list("name", "type", "direction", "physical");
            case "board_list" -> list("name", "current", "path");
            case "media_list" -> list("name", "path");
            case "setlist_list" -> list("program", "name", "snapshot", "current", "problems.message");
            case "setlist_files" -> list("name", "path");
            case "mapping_list" ->
                list("instance", "symbol", "channel", "controller", "note", "minimum", "maximum", "mode");
            case "meters" -> meters -> Table.of(Table.rows(meters, "levels"), "port", "peak");
            case "board_check" -> list("line", "kind", "blocks", "message");
            case "card_list" -> list("name", "description", "records", "plays", "current", "obstacle");
            case "snapshot_list" -> list("name", "current");
            case "connection_list" -> list("source", "destination");
            case "plugin_info", "instance_info" -> Views::plugin;
            case "status" -> Views::status;
            case "last_error" -> failure -> Table.fields(failure, "command", "reply", "message");
            default -> null;
        };
        return view == null
                ? reply
                : view.apply(JsonParser.parseString(reply.substring(CommandSender.JSON_REPLY.length())));
    }

    private static Function<JsonElement, String> list(String... columns) {
        return rows -> Table.of(rows.getAsJsonArray().asList(), columns);
    }

    private static String plugin(JsonElement plugin) {
        return Table.fields(
                        plugin,
                        "instance",
                        "name",
                        "display_name",
                        "uri",
                        "category",
                        "author",
                        "active",
                        "bypassed",
                        "bypass_mode",
                        "isolation",
                        "latency",
                        "program",
                        "missing_files",
                        "midi_channel",
                        "has_window",
                        "run_time.median_us",
                        "run_time.p99_us",
                        "run_time.max_us")
                + section(
                        plugin,
                        "ports",
                        "symbol",
                        "name",
                        "type",
                        "direction",
                        "value",
                        "minimum",
                        "maximum",
                        "default",
                        "unit",
                        "scale_points")
                + section(plugin, "properties", "label", "type", "writable", "uri", "value", "complaint")
                + section(plugin, "presets", "label", "uri")
                + section(
                        plugin,
                        "midi_mappings",
                        "symbol",
                        "channel",
                        "controller",
                        "note",
                        "minimum",
                        "maximum",
                        "mode")
                + section(plugin, "cv_mappings", "symbol", "source", "minimum", "maximum", "mode");
    }

    private static String section(JsonElement object, String key, String... columns) {
        List<JsonElement> rows = object.getAsJsonObject().has(key) ? Table.rows(object, key) : List.of();
        return rows.isEmpty() ? "" : "\n\n" + key.replace('_', ' ') + ":\n" + Table.of(rows, columns);
    }

    private static String status(JsonElement status) {
        return Table.fields(
                        status,
                        "version",
                        "engine",
                        "board",
                        "unsaved",
                        "snapshot",
                        "absent_ports",
                        "card",
                        "card_problem",
                        "sample_rate",
                        "period",
                        "periods",
                        "round_trip_ms",
                        "realtime",
                        "processing",
                        "threads",
                        "pipeline",
                        "stages",
                        "latency",
                        "cpu_load",
                        "xruns",
                        "last_xrun.instance",
                        "last_xrun.run_us",
                        "dropped_messages",
                        "transport.rolling",
                        "transport.beats_per_bar",
                        "transport.bpm",
                        "transport.sync",
                        "rig.volume",
                        "rig.mute",
                        "rig.tuner",
                        "rig.set_list")
                + section(
                        status,
                        "instances",
                        "instance",
                        "name",
                        "run_time.median_us",
                        "run_time.p99_us",
                        "run_time.max_us")
                + section(status, "problems", "kind", "message");
    }
}

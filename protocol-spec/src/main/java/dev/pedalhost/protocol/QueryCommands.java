package dev.pedalhost.protocol;

import java.util.List;

/** Commands that answer {@code resp 0} and one line of JSON. */
public final class QueryCommands {
    public static final Command PLUGIN_LIST = new Command(
                    "plugin_list", "Lists the plugins, or those with TEXT in their URI, name or category.")
            .or(Args.TEXT)
            .details("The first call reads every description, which takes seconds in a large collection.")
            .example("plugin_list eg-amp", "resp 0 [{\"uri\":\"http://lv2plug.in/plugins/eg-amp\",\"name\":...");

    public static final Command PLUGIN_INFO = new Command(
                    "plugin_info",
                    "Describes a plugin: `ports` with ranges, units and scale points, `properties` and `presets`.",
                    Args.PLUGIN)
            .example("plugin_info http://lv2plug.in/plugins/eg-amp", "resp 0 {\"uri\":...");

    public static final Command INSTANCE_LIST = new Command("instance_list", "Lists the instances.")
            .example("instance_list", "resp 0 [{\"instance\":0,\"uri\":\"http://lv2plug.in/plugins/eg-amp\",...");

    public static final Command INSTANCE_INFO = new Command(
                    "instance_info",
                    "As `plugin_info`, with the instance's values, mappings, latency, pipeline `stage` and `run_time`.",
                    Args.INSTANCE)
            .example("instance_info 0", "resp 0 {\"instance\":0,...");

    public static final Command PORT_LIST = new Command(
                    "port_list",
                    "Lists all ports, of this host and others. A plugin's event port that carries no MIDI is marked `internal`.")
            .example(
                    "port_list",
                    "resp 0 [{\"name\":\"system:capture_1\",\"type\":\"audio\",\"direction\":\"output\",...");

    public static final Command CONNECTION_LIST = new Command("connection_list", "Lists all connections.")
            .example("connection_list", "resp 0 [{\"source\":...");

    public static final Command STATUS = new Command(
                    "status",
                    "Describes the host: engine, rate, period, load, xruns, transport and each instance's run time.")
            .example("status", "resp 0 {\"version\":...");

    public static final Command METERS = new Command(
                    "meters",
                    "Gives the sound card's peak `levels` and counts of MIDI events, and an instance's `outputs`.")
            .or(Args.INSTANCE)
            .details(
                    "It is meant to be asked often; the first answer has no levels. Levels are measured from the first call until 3 s after the last, through the ports `mod-host:monitor_K` from 64 downwards.")
            .example("meters", "resp 0 {\"levels\":...");

    public static final Command BOARD_LIST = new Command("board_list", "Lists the boards in the `--boards` folder.")
            .example("board_list", "resp 0 [...");

    public static final Command MEDIA_LIST = new Command(
                    "media_list", "Lists up to 5,000 files below the `--media` folder.")
            .example("media_list", "resp 0 [...");

    public static final Command SETLIST_LIST =
            new Command("setlist_list", "Lists the entries of the set list.").example("setlist_list", "resp 0 []");

    public static final Command SETLIST_FILES = new Command(
                    "setlist_files", "Lists the set lists in the `--boards` folder.")
            .example("setlist_files", "resp 0 [...");

    public static final Command MAPPING_LIST = new Command(
                    "mapping_list", "Lists all MIDI mappings, with their options.")
            .example("mapping_list", "resp 0 [...");

    public static final Command LAST_ERROR = new Command(
                    "last_error",
                    "Gives the `command`, `reply` and `message` of this connection's last failure; nulls if none.")
            .example("param_set 0 gian 1", "resp -103")
            .example(
                    "last_error",
                    "resp 0 {\"command\":\"param_set\",\"reply\":\"resp -103\",\"message\":\"instance 0"
                            + " has no control 'gian'; did you mean 'gain'?\"}");

    static final List<Command> ALL = List.of(
            PLUGIN_LIST,
            PLUGIN_INFO,
            INSTANCE_LIST,
            INSTANCE_INFO,
            PORT_LIST,
            CONNECTION_LIST,
            STATUS,
            METERS,
            BOARD_LIST,
            MEDIA_LIST,
            SETLIST_LIST,
            SETLIST_FILES,
            MAPPING_LIST,
            LAST_ERROR);

    private QueryCommands() {}
}

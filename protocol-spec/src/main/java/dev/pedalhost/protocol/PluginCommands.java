package dev.pedalhost.protocol;

import java.util.List;

/** Commands that bring plugins in and out. */
public final class PluginCommands {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    static final String LIST_RULE = "A list of one answers as the single command does. In a longer one a bad entry does"
            + " not stop the others, and the answer is the status of the first failure.";

    public static final Command ADD = new Command(
                    "add", "Starts a plugin, and answers with its instance number.", Args.PLUGIN, Args.NEW_INSTANCE)
            .or(Args.PLUGIN, Args.NEW_INSTANCE, Args.NAME)
            .details(
                    "URI may also be `clap:LIBRARY[:ID]`, `ladspa:LIBRARY[:LABEL]` or `dssi:LIBRARY[:LABEL]`. Its ports are `effect_INSTANCE:SYMBOL`. Numbers 0 to 9989 are for the board; 9990 to 9999 are"
                            + " tools, which `remove -1` spares; 9995 has the controls of the transport and the rig. NAME is shown by JACK patchbays.")
            .example("add " + AMP + " 3", "resp 3")
            .example("add ladspa:amp:amp_stereo 5", "resp 5")
            .example("add " + AMP + " 4 \"Solo boost\"", "resp 4");

    public static final Command PRELOAD = new Command(
                    "preload", "As `add`, but leaves the instance inactive.", Args.PLUGIN, Args.NEW_INSTANCE)
            .or(Args.PLUGIN, Args.NEW_INSTANCE, Args.NAME)
            .details("Its controls can be set, but it does not run and its ports cannot be connected.")
            .example("preload " + AMP + " 3", "resp 3");

    public static final Command ACTIVATE = new Command(
                    "activate", "Activates or deactivates an instance.", Args.INSTANCE, Args.ON)
            .details("Deactivating drops its connections and keeps its values.")
            .example("activate 0 0");

    public static final Command REMOVE = new Command("remove", "Removes an instance, if it is there.", Args.INSTANCE)
            .details("-1 removes all but the tools, and cuts direct connections from capture to playback.")
            .example("remove 0")
            .example("remove -1");

    public static final Command BYPASS = new Command(
                    "bypass", "Takes an instance out of the signal path, or back in.", Args.INSTANCE, Args.ON)
            .details("It is the same as setting the control `:bypass`.")
            .example("bypass 0 1");

    public static final Command BYPASS_MODE = new Command(
                    "bypass_mode", "Chooses how an instance is bypassed.", Args.INSTANCE, Args.BYPASS_STYLE)
            .details("`fade`, the default, crossfades over 10 ms, or leaves it to a plugin that has an `lv2:enabled`"
                    + " port. `hard` switches at once. `trails` lets echoes ring out over the dry signal. `sleep` fades"
                    + " and then stops running the plugin, which later goes on from where it stopped.")
            .echoed()
            .example("bypass_mode 0 trails");

    public static final Command ISOLATE = new Command(
                    "isolate", "Runs a plugin in a process of its own, or in the host's.", Args.INSTANCE, Args.ON)
            .details(
                    "The plugin is restarted with its values and state. It adds no latency there, and nothing that it does can stop the host."
                            + " Boards save this. See [isolation](reliability.md#isolation).")
            .echoed()
            .example("isolate 0 1");

    public static final Command MULTI_ADD = new Command("multi_add", "`add` for several plugins.", Args.PLUGINS)
            .details(LIST_RULE)
            .example("multi_add 2 " + AMP + " 3 " + AMP + " 4");

    public static final Command MULTI_PRELOAD = new Command(
                    "multi_preload", "`preload` for several plugins.", Args.PLUGINS)
            .example("multi_preload 2 " + AMP + " 3 " + AMP + " 4");

    public static final Command MULTI_ACTIVATE = new Command(
                    "multi_activate", "`activate` for several instances.", Args.ON, Args.INSTANCES)
            .example("multi_activate 0 2 0 1");

    public static final Command MULTI_REMOVE = new Command(
                    "multi_remove", "`remove` for several instances.", Args.INSTANCES)
            .example("multi_remove 2 0 1");

    public static final Command MULTI_BYPASS = new Command(
                    "multi_bypass", "`bypass` for several instances, together.", Args.ON, Args.INSTANCES)
            .example("multi_bypass 1 2 0 1");

    public static final Command BUNDLE_ADD = new Command(
                    "bundle_add", "Makes the plugins and presets of a bundle known.", Args.FOLDER)
            .details("A bundle that is known already is read again.")
            .echoed()
            .example("bundle_add /usr/lib/lv2/eg-amp.lv2");

    public static final Command BUNDLE_REMOVE = new Command(
                    "bundle_remove", "Forgets a bundle. Running instances go on.", Args.FOLDER, Args.RESOURCE)
            .or(Args.FOLDER)
            .details("RESOURCE is the URI of a preset to forget with it, or `\"\"`.")
            .echoed()
            .example("bundle_remove /usr/lib/lv2/eg-metro.lv2");

    public static final Command LICENSEE = new Command(
                    "licensee", "Answers with the name that a plugin is licensed to.", Args.INSTANCE)
            .details("The reply is bare text, and empty if there is no such name or instance.")
            .example("licensee 0", "");

    public static final Command SHOW_EXTERNAL_UI = new Command(
                    "show_external_ui", "Opens the plugin's own window, or brings it to the front.", Args.INSTANCE)
            .details(
                    "It answers once the window is up, or -404 if there can be none. See [windows](formats.md#windows).")
            .example("show_external_ui 0", "resp -404");

    public static final Command HIDE_EXTERNAL_UI = new Command(
                    "hide_external_ui", "Closes the plugin's own window, if it is open.", Args.INSTANCE)
            .example("hide_external_ui 0");

    public static final Command MIDI_SEND = new Command(
                    "midi_send",
                    "Plays one MIDI message into an instance.",
                    Args.INSTANCE,
                    Args.MIDI_STATUS,
                    Args.FIRST_DATA,
                    Args.SECOND_DATA)
            .details(
                    "The bytes are decimal; STATUS is 128 to 239. It passes the `:channel` filter, and no mapping hears it.")
            .example("add http://drobilla.net/plugins/mda/Piano 3", "resp 3")
            .example("midi_send 3 144 60 100");

    public static final Command PANIC = new Command(
                    "panic", "Ends every note, in all plugins and at all ports that the host sends notes to.")
            .details(
                    "It releases the notes and pedals that are down, and then sends sustain off, All Notes Off and All Sound Off on every channel. Boards that still ring are faded out.")
            .example("panic");

    static final List<Command> ALL = List.of(
            ADD,
            PRELOAD,
            ACTIVATE,
            REMOVE,
            BYPASS,
            BYPASS_MODE,
            ISOLATE,
            MULTI_ADD,
            MULTI_PRELOAD,
            MULTI_ACTIVATE,
            MULTI_REMOVE,
            MULTI_BYPASS,
            BUNDLE_ADD,
            BUNDLE_REMOVE,
            LICENSEE,
            SHOW_EXTERNAL_UI,
            HIDE_EXTERNAL_UI,
            MIDI_SEND,
            PANIC);

    private PluginCommands() {}
}

package dev.pedalhost.protocol;

import java.util.List;

/** Commands that keep a plugin's settings in files. */
public final class StateCommands {
    private static final String DETUNE = "http://drobilla.net/plugins/mda/presets#Detune-out-of-tune";

    public static final Command PRESET_LOAD = new Command(
                    "preset_load", "Applies a preset. Bypass stays as it is.", Args.INSTANCE, Args.PRESET)
            .details("A `file:` URI is read afresh and needs no `bundle_add`. A plugin that cannot restore state while"
                    + " it runs passes the dry signal meanwhile. A DSSI program is `program:BANK:NUMBER`.")
            .echoed()
            .example("add http://drobilla.net/plugins/mda/Detune 3", "resp 3")
            .example("preset_load 3 " + DETUNE);

    public static final Command PRESET_SAVE = new Command(
                    "preset_save",
                    "Saves controls and state as the preset `file://FOLDER/FILE`.",
                    Args.INSTANCE,
                    Args.LABEL,
                    Args.FOLDER,
                    Args.FILE)
            .details("A missing instance gives -1.")
            .echoed()
            .example("preset_save 0 \"Quiet verse\" quiet.lv2 quiet.ttl");

    public static final Command PRESET_SHOW = new Command(
                    "preset_show", "Answers with an LV2 preset as bare Turtle.", Args.PRESET)
            .or(Args.INSTANCE, Args.PRESET)
            .details("The reply has no `resp` and no prefix lines, and is empty on failure. INSTANCE is not used.")
            .example("preset_show " + DETUNE, "...");

    public static final Command STATE_SAVE = new Command(
                    "state_save",
                    "Saves the state, but not the controls, of each instance to `FOLDER/effect-INSTANCE`.",
                    Args.FOLDER)
            .details(
                    "Files that the state names are linked into that folder. FOLDER's parent must exist. If one plugin fails,"
                            + " its earlier state stays, the others are saved, and the reply is an error.")
            .example("state_save tonight");

    public static final Command STATE_LOAD = new Command(
                    "state_load", "Restores each instance that has state in FOLDER.", Args.FOLDER)
            .echoed()
            .example("state_save tonight")
            .example("state_load tonight");

    public static final Command STATE_TMPDIR = new Command(
                    "state_tmpdir",
                    "Sets where plugins keep files of their own, each in `FOLDER/effect-INSTANCE`.",
                    Args.FOLDER)
            .details("That folder is deleted with its instance.")
            .example("state_tmpdir scratch");

    public static final Command CONFIGURE = new Command(
                    "configure",
                    "Gives a DSSI plugin a key and a value, such as a sound font.",
                    Args.INSTANCE,
                    Args.KEY,
                    Args.PROPERTY_VALUE)
            .details("The last value of each key is the plugin's state. See [formats](formats.md#dssi).")
            .example("add dssi:hexter 3", "resp 3")
            .example("configure 3 monophonic on");

    static final List<Command> ALL =
            List.of(CONFIGURE, PRESET_LOAD, PRESET_SAVE, PRESET_SHOW, STATE_SAVE, STATE_LOAD, STATE_TMPDIR);

    private StateCommands() {}
}

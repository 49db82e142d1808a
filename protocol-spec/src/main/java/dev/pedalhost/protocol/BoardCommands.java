package dev.pedalhost.protocol;

import java.util.List;

/** Commands for whole boards and their snapshots. */
public final class BoardCommands {
    private static final String SAVE = "board_save ballad";
    private static final String VERSE = "snapshot_save Verse";

    public static final Command BOARD_SAVE = new Command(
                    "board_save", "Saves the whole board into a folder, atomically.", Args.BOARD)
            .details("The folder must be a board already, be empty, or not exist. See [boards](boards.md).")
            .echoed()
            .example(SAVE);

    public static final Command BOARD_LOAD = new Command(
                    "board_load", "Puts a saved board in the place of the one that plays.", Args.BOARD)
            .or(Args.BOARD, Args.PARTIAL)
            .details(
                    "It is all or nothing: after a failure, `last_error` names every problem with its line, and the"
                            + " present board plays on. With `partial`, [the rest is played](boards.md#boards-with-parts-missing).")
            .example(SAVE)
            .example("board_load ballad")
            .example("board_load ballad partial");

    public static final Command BOARD_PRELOAD = new Command(
                    "board_preload", "Builds a board unheard, so that `board_load` is quick.", Args.BOARD)
            .or(Args.BOARD, Args.PARTIAL)
            .details("Up to four wait at a time; a fifth takes the oldest one's place.")
            .example(SAVE)
            .example("board_preload ballad");

    public static final Command BOARD_CHECK = new Command(
                    "board_check", "Lists what a saved board lacks, as JSON, without starting its plugins.", Args.BOARD)
            .details(
                    "Each problem has a `kind`, its `line`, `instance` and `subject`, a `message`, and whether it `blocks` a load.")
            .example(SAVE)
            .example("board_check ballad", "resp 0 []");

    public static final Command BOARD_PRUNE = new Command(
                    "board_prune", "Drops the lines that the playing board keeps but cannot play.")
            .details("Those of a missing plugin stay until its instance is removed.")
            .echoed()
            .example("board_prune");

    public static final Command BOARD_RENAME = new Command(
                    "board_rename",
                    "Gives a saved board another name, which the set list follows.",
                    Args.BOARD,
                    Args.NEW_BOARD)
            .details("A name without a slash stays in the board's own parent folder.")
            .echoed()
            .example(SAVE)
            .example("remove -1")
            .example("board_rename ballad slow");

    public static final Command BOARD_COPY = new Command(
                    "board_copy", "Copies a saved board under a new name.", Args.BOARD, Args.NEW_BOARD)
            .echoed()
            .example(SAVE)
            .example("board_copy ballad encore");

    public static final Command BOARD_REMOVE = new Command("board_remove", "Deletes a saved board.", Args.BOARD)
            .details("Files that you added to its folder stay. The host warns if the set list has the board.")
            .echoed()
            .example(SAVE)
            .example("remove -1")
            .example("board_remove ballad");

    public static final Command SNAPSHOT_SAVE = new Command(
                    "snapshot_save", "Keeps the board's control values and bypasses under a name.", Args.SNAPSHOT)
            .echoed()
            .example(VERSE);

    public static final Command SNAPSHOT_SAVE_PROPERTIES = new Command(
                    "snapshot_save_properties",
                    "As `snapshot_save`, but also keeps the plugins' properties, such as their files.",
                    Args.SNAPSHOT)
            .echoed()
            .example("snapshot_save_properties Verse");

    public static final Command SNAPSHOT_LOAD = new Command(
                    "snapshot_load", "Sets a snapshot's values together, or glides to them.", Args.SNAPSHOT)
            .or(Args.SNAPSHOT, Args.MILLISECONDS)
            .details("It answers at once. In a glide, switches and lists step halfway.")
            .echoed()
            .example(VERSE)
            .example("snapshot_load Verse 500");

    public static final Command SNAPSHOT_SET = new Command(
                    "snapshot_set",
                    "Puts values into a snapshot, without changing the sound.",
                    Args.SNAPSHOT,
                    Args.INSTANCE,
                    Args.SETTINGS)
            .details("Saved boards hold their snapshots in this form. Unknown symbols are skipped.")
            .echoed()
            .example("snapshot_set Solo 0 2 gain 6 :bypass 0");

    public static final Command SNAPSHOT_PATCH = new Command(
                    "snapshot_patch",
                    "Puts a property's value into a snapshot, without changing the sound.",
                    Args.SNAPSHOT,
                    Args.INSTANCE,
                    Args.PROPERTY,
                    Args.PROPERTY_VALUE)
            .details("VALUE is written as for `patch_set`.")
            .echoed()
            .example("add http://lv2plug.in/plugins/eg-params 7", "resp 7")
            .example("snapshot_patch Solo 7 http://lv2plug.in/plugins/eg-params#int 3");

    public static final Command SNAPSHOT_MIDI = new Command(
                    "snapshot_midi",
                    "Sets the MIDI that `mod-host:midi_out` sends when a snapshot is loaded.",
                    Args.SNAPSHOT,
                    Args.MIDI_BYTES)
            .details("BYTES are whole messages in hexadecimal, or `\"\"` for none.")
            .echoed()
            .example(VERSE)
            .example("snapshot_midi Verse \"c0 05 b0 10 7f\"");

    public static final Command SNAPSHOT_MARK = new Command(
                    "snapshot_mark", "Makes a snapshot the current one, without changing the sound.", Args.SNAPSHOT)
            .details("Saved boards hold their current snapshot in this form.")
            .echoed()
            .example(VERSE)
            .example("snapshot_mark Verse");

    public static final Command SNAPSHOT_LIST = new Command("snapshot_list", "Lists the snapshots, as JSON.")
            .example(VERSE)
            .example("snapshot_list", "resp 0 [{\"name\":\"Verse\",\"current\":true}]");

    public static final Command SNAPSHOT_REMOVE = new Command("snapshot_remove", "Removes a snapshot.", Args.SNAPSHOT)
            .echoed()
            .example(VERSE)
            .example("snapshot_remove Verse");

    public static final Command SNAPSHOT_RENAME = new Command(
                    "snapshot_rename", "Gives a snapshot another name.", Args.SNAPSHOT, Args.NAME)
            .details("The set list follows, and its file does when the board is saved.")
            .echoed()
            .example(VERSE)
            .example("snapshot_rename Verse Intro");

    public static final Command SNAPSHOT_MOVE = new Command(
                    "snapshot_move", "Moves a snapshot to a position, counted from 0.", Args.SNAPSHOT, Args.POSITION)
            .echoed()
            .example(VERSE)
            .example("snapshot_move Verse 0");

    static final List<Command> ALL = List.of(
            BOARD_SAVE,
            BOARD_LOAD,
            BOARD_PRELOAD,
            BOARD_CHECK,
            BOARD_PRUNE,
            BOARD_RENAME,
            BOARD_COPY,
            BOARD_REMOVE,
            SNAPSHOT_SAVE,
            SNAPSHOT_SAVE_PROPERTIES,
            SNAPSHOT_LOAD,
            SNAPSHOT_SET,
            SNAPSHOT_PATCH,
            SNAPSHOT_MIDI,
            SNAPSHOT_MARK,
            SNAPSHOT_LIST,
            SNAPSHOT_REMOVE,
            SNAPSHOT_RENAME,
            SNAPSHOT_MOVE);

    private BoardCommands() {}
}

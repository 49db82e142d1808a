package dev.pedalhost.protocol;

import java.util.List;

/** Commands for whole boards and their snapshots. */
public final class BoardCommands {
    private static final String SAVE = "board_save ballad";
    private static final String VERSE = "snapshot_save Verse";

    public static final Command BOARD_SAVE = new Command(
                    "board_save", "Saves the whole board into a folder, atomically.", Args.FOLDER)
            .details("The folder must be a board already, be empty, or not exist. See [boards](boards.md).")
            .echoed()
            .example(SAVE);

    public static final Command BOARD_LOAD = new Command(
                    "board_load", "Puts a saved board in the place of the one that plays.", Args.FOLDER)
            .or(Args.FOLDER, Args.PARTIAL)
            .details(
                    "It is all or nothing: after a failure, `last_error` names every problem with its line, and the"
                            + " present board plays on. With `partial`, [the rest is played](boards.md#boards-with-parts-missing).")
            .example(SAVE)
            .example("board_load ballad")
            .example("board_load ballad partial");

    public static final Command BOARD_PRELOAD = new Command(
                    "board_preload", "Builds a board unheard, so that `board_load` is quick.", Args.FOLDER)
            .or(Args.FOLDER, Args.PARTIAL)
            .details("Up to four wait at a time; a fifth takes the oldest one's place.")
            .example(SAVE)
            .example("board_preload ballad");

    public static final Command BOARD_CHECK = new Command(
                    "board_check",
                    "Lists what a saved board lacks, as JSON, without starting its plugins.",
                    Args.FOLDER)
            .details(
                    "Each problem has a `kind`, its `line`, `instance` and `subject`, a `message`, and whether it `blocks` a load.")
            .example(SAVE)
            .example("board_check ballad", "resp 0 []");

    public static final Command BOARD_PRUNE = new Command(
                    "board_prune", "Drops the lines that the playing board keeps but cannot play.")
            .details("Those of a missing plugin stay until its instance is removed.")
            .echoed()
            .example("board_prune");

    public static final Command SNAPSHOT_SAVE = new Command(
                    "snapshot_save", "Keeps the board's control values and bypasses under a name.", Args.SNAPSHOT)
            .echoed()
            .example(VERSE);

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

    public static final Command SETLIST_SELECT = new Command(
                    "setlist_select", "Does what this program change does in the set list.", Args.PROGRAM)
            .details("It answers -902 if the host has no `--setlist`, or that has no such program.")
            .example("setlist_select 0", "resp -902");

    static final List<Command> ALL = List.of(
            BOARD_SAVE,
            BOARD_LOAD,
            BOARD_PRELOAD,
            BOARD_CHECK,
            BOARD_PRUNE,
            SNAPSHOT_SAVE,
            SNAPSHOT_LOAD,
            SNAPSHOT_SET,
            SNAPSHOT_MARK,
            SNAPSHOT_LIST,
            SNAPSHOT_REMOVE,
            SETLIST_SELECT);

    private BoardCommands() {}
}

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
            .details(
                    "It is all or nothing: after a failure, `last_error` gives the file and line, and the board plays on.")
            .example(SAVE)
            .example("board_load ballad");

    public static final Command BOARD_PRELOAD = new Command(
                    "board_preload", "Builds a board unheard, so that `board_load` is quick.", Args.FOLDER)
            .details("Up to four wait at a time; a fifth takes the oldest one's place.")
            .example(SAVE)
            .example("board_preload ballad");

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
            SNAPSHOT_SAVE,
            SNAPSHOT_LOAD,
            SNAPSHOT_SET,
            SNAPSHOT_LIST,
            SNAPSHOT_REMOVE,
            SETLIST_SELECT);

    private BoardCommands() {}
}

package dev.pedalhost.protocol;

import java.util.List;

/** Commands for what outlasts a board: the set list and the tuner. */
public final class RigCommands {
    private static final String NEW = "setlist_new gig.txt";
    private static final String OPEN = "setlist_open gig.txt";
    private static final String SAVE = "board_save ballad";
    private static final String SET = "setlist_set 0 ballad";

    public static final Command SETLIST_SELECT = new Command(
                    "setlist_select", "Does what this program change does in the set list.", Args.PROGRAM)
            .details("It answers -902 if no set list is open, or that has no such program.")
            .example("setlist_select 0", "resp -902");

    public static final Command SETLIST_NEW = new Command(
                    "setlist_new", "Creates an empty set list in a new file, and opens it.", Args.FILE)
            .details(
                    "Each edit of the open set list is written to its file at once. See [set lists](boards.md#set-lists).")
            .echoed()
            .example(NEW);

    public static final Command SETLIST_OPEN = new Command(
                    "setlist_open", "Follows a set list in the place of the open one.", Args.FILE)
            .details("If no board plays, its first entry does.")
            .echoed()
            .example(OPEN);

    public static final Command SETLIST_SAVE = new Command(
                    "setlist_save", "Saves the set list to another file, which later edits go to.", Args.FILE)
            .echoed()
            .example(OPEN)
            .example("setlist_save encore.txt");

    public static final Command SETLIST_CLOSE = new Command("setlist_close", "Stops following the set list.")
            .echoed()
            .example("setlist_close");

    public static final Command SETLIST_SET = new Command(
                    "setlist_set",
                    "Adds an entry at the end of the set list, or replaces the one with this program.",
                    Args.PROGRAM,
                    Args.BOARD)
            .or(Args.PROGRAM, Args.BOARD, Args.SNAPSHOT)
            .or(Args.PROGRAM, Args.BOARD, Args.SNAPSHOT, Args.MILLISECONDS)
            .details("PROGRAM is 128 times the bank plus the program change.")
            .echoed()
            .example(SAVE)
            .example(OPEN)
            .example(SET);

    public static final Command SETLIST_REMOVE = new Command(
                    "setlist_remove", "Removes an entry from the set list.", Args.PROGRAM)
            .echoed()
            .example(SAVE)
            .example(OPEN)
            .example(SET)
            .example("setlist_remove 0");

    public static final Command SETLIST_MOVE = new Command(
                    "setlist_move", "Moves an entry to a position, counted from 0.", Args.PROGRAM, Args.POSITION)
            .details("It keeps its program. The order is that of `:next_board`.")
            .echoed()
            .example(SAVE)
            .example(OPEN)
            .example(SET)
            .example("setlist_move 0 0");

    public static final Command SETLIST_MIDI = new Command(
                    "setlist_midi",
                    "Sets the MIDI that `mod-host:midi_out` sends when an entry is selected.",
                    Args.PROGRAM,
                    Args.MIDI_BYTES)
            .details("BYTES are whole messages in hexadecimal, or `\"\"` for none.")
            .echoed()
            .example(SAVE)
            .example(OPEN)
            .example(SET)
            .example("setlist_midi 0 \"c1 02\"");

    public static final Command SETLIST_CHANNEL = new Command(
                    "setlist_channel", "Sets the MIDI channel that the set list follows, or -1 for all.", Args.CHANNEL)
            .echoed()
            .example(OPEN)
            .example("setlist_channel 0")
            .example("setlist_close");

    public static final Command TUNER_INPUT = new Command(
                    "tuner_input", "Chooses the port that the tuner listens to.", Args.PORT)
            .details(
                    "It is `system:capture_1` at first. `param_set 9995 :tuner 1` turns [the tuner](rig.md#the-tuner) on.")
            .echoed()
            .example("tuner_input system:capture_2");

    public static final Command TUNER_GET = new Command(
                    "tuner_get", "Answers with the tuner's latest reading, as JSON.")
            .details("`note`, `cents` and `hertz` are null without a signal.")
            .example("tuner_get", "resp 0 {\"on\":false,...");

    static final List<Command> ALL = List.of(
            SETLIST_SELECT,
            SETLIST_NEW,
            SETLIST_OPEN,
            SETLIST_SAVE,
            SETLIST_CLOSE,
            SETLIST_SET,
            SETLIST_REMOVE,
            SETLIST_MOVE,
            SETLIST_MIDI,
            SETLIST_CHANNEL,
            TUNER_INPUT,
            TUNER_GET);

    private RigCommands() {}
}

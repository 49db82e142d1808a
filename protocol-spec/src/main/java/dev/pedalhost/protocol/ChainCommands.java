package dev.pedalhost.protocol;

import java.util.List;
import java.util.stream.Stream;

/** Commands that edit the board as a chain of pedals, and undo edits. */
public final class ChainCommands {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    private static final String INSERT = "chain_insert " + AMP;
    private static final String PARALLEL = "chain_parallel " + AMP + " 3";

    public static final Command CHAIN_INSERT = new Command(
                    "chain_insert",
                    "Adds a pedal at the end of the chain, or in front of NEXT, and answers with its number.",
                    Args.PLUGIN)
            .or(Args.PLUGIN, Args.NEXT)
            .details("See [the chain](chain.md) for how it is wired.")
            .example(INSERT, "resp 3");

    public static final Command CHAIN_MOVE = new Command(
                    "chain_move", "Moves a pedal to the end of the chain, or in front of NEXT.", Args.INSTANCE)
            .or(Args.INSTANCE, Args.NEXT)
            .example(INSERT, "resp 3")
            .example("chain_move 0 3");

    public static final Command CHAIN_REPLACE = new Command(
                    "chain_replace",
                    "Puts a plugin in a pedal's place, and answers with its number.",
                    Args.PLUGIN,
                    Args.INSTANCE)
            .example("chain_replace " + AMP + " 0", "resp 3");

    public static final Command CHAIN_REMOVE = new Command(
                    "chain_remove", "Removes a pedal, and joins its neighbours.", Args.INSTANCE)
            .example("chain_remove 0");

    public static final Command CHAIN_PARALLEL = new Command(
                    "chain_parallel",
                    "Adds a pedal in parallel with another, blends them equally, and answers with its number.",
                    Args.PLUGIN,
                    Args.INSTANCE)
            .example(INSERT, "resp 3")
            .example(PARALLEL, "resp 4");

    public static final Command CHAIN_BLEND = new Command(
                    "chain_blend",
                    "Gives a pedal a share from 0 to 1, and its parallel pedals the rest.",
                    Args.INSTANCE,
                    Args.VALUE)
            .example(INSERT, "resp 3")
            .example(PARALLEL, "resp 4")
            .example("chain_blend 4 0.25");

    public static final Command CHAIN_INPUT = new Command(
                    "chain_input", "Feeds the chain from another port, or from two for stereo.", Args.PORT)
            .or(Args.PORT, Args.OTHER_PORT)
            .example("chain_input system:capture_2");

    public static final Command CHAIN_LIST = new Command(
                    "chain_list", "Answers with the chain's `inputs`, `steps` and `outputs`, as JSON.")
            .details("A step lists the pedals that are equally far from the input, each with its `blend` or null.")
            .example("chain_list", "resp 0 {\"inputs\":[],...");

    public static final Command INSTANCE_RENAME = new Command(
                    "instance_rename",
                    "Gives a pedal a name, or with `\"\"` that of its plugin.",
                    Args.INSTANCE,
                    Args.NAME)
            .echoed()
            .example("instance_rename 0 Boost");

    public static final Command UNDO = new Command("undo", "Takes back the last edit or change of board.")
            .details("See [undo](chain.md#undo).")
            .echoed()
            .example("chain_remove 0")
            .example("undo");

    public static final Command REDO = new Command("redo", "Makes again what `undo` has taken back.")
            .echoed()
            .example("chain_remove 0")
            .example("undo")
            .example("redo");

    /** The commands that change the chain. */
    public static final List<Command> EDITS = List.of(
            CHAIN_INSERT,
            CHAIN_MOVE,
            CHAIN_REPLACE,
            CHAIN_REMOVE,
            CHAIN_PARALLEL,
            CHAIN_BLEND,
            CHAIN_INPUT,
            INSTANCE_RENAME);

    static final List<Command> ALL =
            Stream.concat(EDITS.stream(), Stream.of(CHAIN_LIST, UNDO, REDO)).toList();

    private ChainCommands() {}
}

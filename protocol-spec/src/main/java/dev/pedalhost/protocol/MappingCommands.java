package dev.pedalhost.protocol;

import java.util.List;

/** Commands that tie controls to MIDI, CV and hardware. */
public final class MappingCommands {
    private static final String MAP_GAIN = "midi_map 0 gain 0 7 -20 0";

    public static final Command MIDI_MAP = new Command(
                    "midi_map",
                    "Ties a control to a controller, and answers 1.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.CHANNEL,
                    Args.CONTROLLER,
                    Args.MIN,
                    Args.MAX)
            .details(
                    "CHANNEL is 0 to 15. CC is 0 to 127, 131 for the pitch wheel, `14bit:N` for the pair of N and N+32, or `nrpn:N`. One controller can drive several"
                            + " controls. See [MIDI](midi.md).")
            .echoed()
            .answersOne()
            .example(MAP_GAIN);

    public static final Command MIDI_MAP_NOTE = new Command(
                    "midi_map_note",
                    "Ties a control to a note, as a switch, and answers 1.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.CHANNEL,
                    Args.NOTE,
                    Args.MIN,
                    Args.MAX)
            .details("Each note on toggles it, unless `midi_mode` says otherwise.")
            .echoed()
            .answersOne()
            .example("midi_map_note 0 :bypass 0 60 0 1");

    public static final Command MIDI_LEARN = new Command(
                    "midi_learn",
                    "Ties a control to the next unmapped controller that moves, and answers 1.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.MIN,
                    Args.MAX)
            .echoed()
            .answersOne()
            .example("midi_learn 0 gain -20 0");

    public static final Command MIDI_LEARN_ANY = new Command(
                    "midi_learn_any",
                    "As `midi_learn`, but also takes a note, or a controller that is in use.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.MIN,
                    Args.MAX)
            .echoed()
            .answersOne()
            .example("midi_learn_any 0 :bypass 0 1");

    public static final Command MIDI_UNMAP = new Command(
                    "midi_unmap",
                    "Ends a control's mapping or learning, and answers 1; 0 if it had neither.",
                    Args.INSTANCE,
                    Args.SYMBOL)
            .echoed()
            .answersOne()
            .example(MAP_GAIN)
            .example("midi_unmap 0 gain");

    public static final Command MIDI_MODE = new Command(
                    "midi_mode",
                    "Chooses how a control follows its controller.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.MIDI_STYLE)
            .details("It holds until `midi_unmap`, and may come before the mapping.")
            .echoed()
            .example("midi_mode 0 :bypass toggle");

    public static final Command MIDI_SMOOTH = new Command(
                    "midi_smooth",
                    "Makes a control take this long to reach each position of its controller.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.MILLISECONDS)
            .details("MS is 0, for no smoothing, to 10,000. Like the next three, it lasts as `midi_mode` does.")
            .echoed()
            .example("midi_smooth 0 gain 50");

    public static final Command MIDI_PICKUP = new Command(
                    "midi_pickup",
                    "Makes a knob move its control only once it has reached the control's value.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.ON)
            .echoed()
            .example("midi_pickup 0 gain 1");

    public static final Command MIDI_REVERSE = new Command(
                    "midi_reverse", "Swaps a controller's high and low.", Args.INSTANCE, Args.SYMBOL, Args.ON)
            .echoed()
            .example("midi_reverse 0 :bypass 1");

    public static final Command MIDI_LIST = new Command(
                    "midi_list",
                    "Makes a controller step through exactly the values of a list.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.ON)
            .echoed()
            .example("midi_list 0 gain 1");

    public static final Command TEMPO_SYNC = new Command(
                    "tempo_sync",
                    "Makes a control follow the tempo at a note value.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.NOTE_VALUE)
            .or(Args.INSTANCE, Args.SYMBOL, Args.NOTE_VALUE, Args.TIME_UNIT)
            .details("NOTE is a fraction of a whole note, such as `1/4`, `1/8.` (dotted), `1/8t` (triplet) or `2`, or"
                    + " `off`. The unit is needed only if the plugin declares none. See [MIDI](midi.md#tempo-sync).")
            .echoed()
            .example("tempo_sync 0 gain 1/8. Hz");

    public static final Command CV_MAP = new Command(
                    "cv_map",
                    "Makes a control follow a CV or audio port.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.PORT,
                    Args.MIN,
                    Args.MAX,
                    Args.CV_POLARITY)
            .details("It adds the input `effect_INSTANCE:SYMBOL` and connects PORT to it. See [MIDI](midi.md#cv).")
            .echoed()
            .example("cv_map 0 gain system:capture_2 -20 0 +");

    public static final Command CV_UNMAP = new Command(
                    "cv_unmap", "Ends a CV mapping. The control keeps its value.", Args.INSTANCE, Args.SYMBOL)
            .echoed()
            .example("cv_unmap 0 gain");

    public static final Command CC_MAP = new Command(
                    "cc_map",
                    "Assigns a control to a Control Chain actuator.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.DEVICE,
                    Args.ACTUATOR,
                    Args.LABEL,
                    Args.VALUE,
                    Args.MIN,
                    Args.MAX,
                    Args.STEPS,
                    Args.FLAGS,
                    Args.UNIT,
                    Args.OPTIONS)
            .or(
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.DEVICE,
                    Args.ACTUATOR,
                    Args.LABEL,
                    Args.VALUE,
                    Args.MIN,
                    Args.MAX,
                    Args.STEPS,
                    Args.UNIT,
                    Args.OPTIONS)
            .details("It answers -401 without the daemon, and -302 for a list of one option.")
            .echoed()
            .example("cc_map 0 gain 1 0 Gain 0 -90 24 33 0 dB 0", "resp -401");

    public static final Command CC_VALUE_SET = new Command(
                    "cc_value_set", "Tells the assigned actuator a value.", Args.INSTANCE, Args.SYMBOL, Args.VALUE)
            .example("cc_value_set 0 gain -6", "resp -401");

    public static final Command CC_UNMAP = new Command(
                    "cc_unmap", "Ends a Control Chain assignment.", Args.INSTANCE, Args.SYMBOL)
            .echoed()
            .example("cc_unmap 0 gain", "resp -401");

    public static final Command HMI_MAP = new Command(
                    "hmi_map",
                    "Answers -403: it is for the panel of MOD devices.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.ACTUATOR,
                    Args.PAGE,
                    Args.SUBPAGE,
                    Args.CAPABILITIES,
                    Args.FLAGS,
                    Args.LABEL,
                    Args.MIN,
                    Args.MAX,
                    Args.STEPS)
            .example("hmi_map 0 gain 1 0 0 31 0 Gain -90 24 33", "resp -403");

    public static final Command HMI_UNMAP = new Command("hmi_unmap", "Answers -403.", Args.INSTANCE, Args.SYMBOL)
            .example("hmi_unmap 0 gain", "resp -403");

    static final List<Command> ALL = List.of(
            MIDI_MAP,
            MIDI_MAP_NOTE,
            MIDI_LEARN,
            MIDI_LEARN_ANY,
            MIDI_UNMAP,
            MIDI_MODE,
            MIDI_SMOOTH,
            MIDI_PICKUP,
            MIDI_REVERSE,
            MIDI_LIST,
            TEMPO_SYNC,
            CV_MAP,
            CV_UNMAP,
            CC_MAP,
            CC_VALUE_SET,
            CC_UNMAP,
            HMI_MAP,
            HMI_UNMAP);

    private MappingCommands() {}
}

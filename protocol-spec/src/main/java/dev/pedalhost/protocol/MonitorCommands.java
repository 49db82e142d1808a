package dev.pedalhost.protocol;

import java.util.List;

/** Commands that turn reports on and off. */
public final class MonitorCommands {
    public static final Command MONITOR_OUTPUT = new Command(
                    "monitor_output",
                    "Reports an output control, at once and on change, and answers 1.",
                    Args.INSTANCE,
                    Args.OUTPUT)
            .details("A property is accepted too, and changes nothing: properties are always reported.")
            .answersOne()
            .example("monitor_output 2 out");

    public static final Command MONITOR_OUTPUT_OFF = new Command(
                    "monitor_output_off",
                    "Stops reporting an output control, and answers 1.",
                    Args.INSTANCE,
                    Args.OUTPUT)
            .answersOne()
            .example("monitor_output_off 2 out");

    public static final Command MONITOR_MIDI_PROGRAM = new Command(
                    "monitor_midi_program", "Reports program changes on a channel, 0 to 15.", Args.CHANNEL, Args.ON)
            .example("monitor_midi_program 0 1");

    public static final Command MIDI_PROGRAM_LISTEN = new Command(
                    "midi_program_listen",
                    "The older form of `monitor_midi_program`. Channel -1 stands for all.",
                    Args.ON,
                    Args.CHANNEL)
            .example("midi_program_listen 1 0");

    public static final Command MONITOR_MIDI_CONTROL = new Command(
                    "monitor_midi_control",
                    "Reports unmapped controllers on a channel, 0 to 15.",
                    Args.CHANNEL,
                    Args.ON)
            .example("monitor_midi_control 0 1");

    public static final Command MONITOR_AUDIO_LEVELS = new Command(
                    "monitor_audio_levels", "Reports the peak level of an audio output port.", Args.PORT, Args.ON)
            .details("It takes the lowest free index, of 64, and connects PORT to `mod-host:monitor_K`, K = index + 1.")
            .example("monitor_audio_levels system:capture_1 1");

    public static final Command MONITOR = new Command(
                    "monitor",
                    "Opens or closes the connection on which `param_monitor` reports.",
                    Args.HOST,
                    Args.TCP_PORT,
                    Args.ON)
            .details("It goes to PORT on this machine, whatever HOST is. The answer is 1 if nobody listens there.")
            .example("monitor localhost 5557 0");

    public static final Command PARAM_MONITOR = new Command(
                    "param_monitor",
                    "Sends `monitor INSTANCE SYMBOL VALUE` whenever an input control changes and the condition holds.",
                    Args.INSTANCE,
                    Args.SYMBOL,
                    Args.OPERATOR,
                    Args.VALUE)
            .details("It answers -1 without a `monitor` connection. Conditions last until the instance is removed.")
            .example("param_monitor 0 gain > 3", "resp -1");

    public static final Command CPU_LOAD =
            new Command("cpu_load", "Answers with JACK's load in percent.").example("cpu_load", "resp 0 ...");

    public static final Command MAX_CPU_LOAD = new Command(
                    "max_cpu_load", "Answers with JACK's peak load; before JACK 1.9.23, with its load.")
            .example("max_cpu_load", "resp 0 ...");

    static final List<Command> ALL = List.of(
            MONITOR_OUTPUT,
            MONITOR_OUTPUT_OFF,
            MONITOR_MIDI_PROGRAM,
            MIDI_PROGRAM_LISTEN,
            MONITOR_MIDI_CONTROL,
            MONITOR_AUDIO_LEVELS,
            MONITOR,
            PARAM_MONITOR,
            CPU_LOAD,
            MAX_CPU_LOAD);

    private MonitorCommands() {}
}

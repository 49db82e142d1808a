package dev.pedalhost.protocol;

import java.util.List;

/** Commands for tempo and play. */
public final class TransportCommands {
    public static final Command TRANSPORT = new Command(
                    "transport",
                    "Starts or stops, and sets the metre and tempo.",
                    Args.ON,
                    Args.BEATS_PER_BAR,
                    Args.BPM)
            .details("Stopping rewinds. Both numbers must be from 1 to 1000.")
            .example("transport 0 4 120");

    public static final Command SET_BPM =
            new Command("set_bpm", "Sets the tempo, from 20 to 300.", Args.BPM).example("set_bpm 133.5");

    public static final Command TEMPO_TAP = new Command(
                    "tempo_tap", "Sets the tempo from the time between this tap and the last few.")
            .details("A pause of more than 3 s, or a beat that is far from the one before, starts afresh.")
            .example("tempo_tap");

    public static final Command SET_BPB =
            new Command("set_bpb", "Sets the beats per bar, from 1 to 16.", Args.BEATS_PER_BAR).example("set_bpb 3");

    public static final Command TRANSPORT_SYNC = new Command(
                    "transport_sync", "Chooses what the tempo follows.", Args.SYNC)
            .details("`link` needs the flag `--link`; without it the answer is -402 and the choice is `none`.")
            .echoed()
            .example("transport_sync none");

    public static final Command MIDI_CLOCK_OUT = new Command(
                    "midi_clock_out", "Sends MIDI clock, start, continue and stop on `mod-host:midi_out`.", Args.ON)
            .echoed()
            .example("midi_clock_out 1");

    static final List<Command> ALL = List.of(TRANSPORT, SET_BPM, TEMPO_TAP, SET_BPB, TRANSPORT_SYNC, MIDI_CLOCK_OUT);

    private TransportCommands() {}
}

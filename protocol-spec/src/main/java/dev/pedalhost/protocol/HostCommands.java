package dev.pedalhost.protocol;

import java.util.List;

/** Commands about the host as a whole, and about the connection to it. */
public final class HostCommands {
    public static final Command FEATURE_ENABLE = new Command(
                    "feature_enable", "Switches a part of the host.", Args.FEATURE, Args.MODE)
            .details("`processing`: 0 silences and stops all plugins but those marked `lv2:isLive`; 1 runs them; 2 also"
                    + " acts as `output_data_ready`; -1 fades `mod-monitor` out first; -2 mutes it at once; 3 runs them"
                    + " and fades in. `cpu-load`: 1 sends `cpu_load` feedback. `freewheeling`: 1 makes JACK run as fast"
                    + " as it can; 2 also starts the transport. `aggregated-midi`: 1 takes hardware MIDI through JACK's"
                    + " `mod-midi-merger` module, or answers -202. `link`: as `transport_sync link`, but -902 without"
                    + " `--link`.")
            .echoed()
            .example("feature_enable processing 1");

    public static final Command PIPELINE = new Command(
                    "pipeline", "Lets the graph engine cut a heavy chain into stages for separate cores.", Args.STAGES)
            .details(
                    "`STAGES` is the most that it may use, from 1, which means no cuts, to 8. Each cut adds one period"
                            + " of latency, and is made only where it gains. The clients engine answers -902 to any number but 1.")
            .example("pipeline 1");

    public static final Command WAIT_AUDIO_CYCLE = new Command(
                    "wait_audio_cycle", "Answers once a whole cycle has run; -902 after a second without one.")
            .example("wait_audio_cycle");

    public static final Command SAVE = new Command(
                    "save", "Writes the commands that rebuild the present state.", Args.FILE)
            .details("If plugins have state of their own, it goes to the folder `FILE.state`.")
            .example("save tonight.txt");

    public static final Command LOAD = new Command("load", "Runs a file of commands.", Args.FILE)
            .details(
                    "If a line is malformed, nothing runs. Otherwise all lines run, and the answer is that of the first"
                            + " one that failed; `last_error` names it. An unreadable file gives `error: can't open the file`.")
            .example("save tonight.txt")
            .example("load tonight.txt");

    public static final Command OUTPUT_DATA_READY = new Command(
                    "output_data_ready", "Lets the host send the next batch of feedback.")
            .example("output_data_ready");

    public static final Command SUBSCRIBE = new Command(
                    "subscribe",
                    "Sends feedback on this connection, without a handshake and with other clients' changes.")
            .details("It works on either port, and commands can still be sent.")
            .example("subscribe");

    public static final Command AUTH = new Command(
                    "auth", "Presents the token, if the host has a `--token-file`.", Args.TOKEN)
            .details("It must then come first, on any port. Anything else gives -902 and closes the connection.")
            .example("auth 9c1185a5c5e9fc54");

    public static final Command HELP =
            new Command("help", "Answers with the usage of every command.").example("help", "resp 0 ...");

    public static final Command QUIT = new Command("quit", "Removes all plugins and ends the host.").example("quit");

    static final List<Command> ALL = List.of(
            FEATURE_ENABLE, PIPELINE, WAIT_AUDIO_CYCLE, SAVE, LOAD, OUTPUT_DATA_READY, SUBSCRIBE, AUTH, HELP, QUIT);

    private HostCommands() {}
}

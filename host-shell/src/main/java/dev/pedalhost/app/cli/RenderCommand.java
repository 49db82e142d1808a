package dev.pedalhost.app.cli;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.Renderer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.offline.MidiFile;
import dev.pedalhost.core.audio.offline.OfflineDriver;
import dev.pedalhost.core.audio.offline.SoundInput;
import dev.pedalhost.core.audio.offline.SoundOutput;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.command.StartupBoard;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Implements {@code pedalhost render}, which plays a sound file through a board without JACK. */
@CommandLine.Command(
        name = "pedalhost render",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        usageHelpWidth = 100,
        description = "Plays a sound file through a board, without JACK. system:capture_K is channel K of IN;"
                + " system:playback_K and mod-monitor:in_K are channel K of OUT.")
final class RenderCommand {
    private static final int STANDARD_ERROR = 2;
    private static final int MAX_TAIL_SECONDS = 86_400;

    @Option(
            names = "--board",
            required = true,
            paramLabel = "PATH",
            description = "A board's folder, or a script of commands.")
    Path board = Path.of("");

    @Option(
            names = "--partial",
            description = "Render what can be played of the board. A missing plugin passes the dry signal.")
    boolean partial;

    @Option(names = "--tail", paramLabel = "SECONDS", description = "Go on for this long after the input, for echoes.")
    String tail = "0";

    @Option(
            names = "--midi",
            paramLabel = "FILE",
            description = "Play this MIDI file from system:midi_capture_1, or into all free MIDI inputs.")
    @Nullable
    Path midi;

    @Option(names = "--period", paramLabel = "FRAMES", description = "Frames per cycle (256).")
    int period = 256;

    @CommandLine.Mixin
    ThreadsFlag threads = new ThreadsFlag();

    @CommandLine.Mixin
    IsolationFlags isolation = new IsolationFlags();

    @Parameters(index = "0", paramLabel = "IN", description = "Any sound file that libsndfile reads.")
    Path input = Path.of("");

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "Its extension gives the format: wav, flac, aiff, ogg, opus, mp3, caf, w64, rf64 or au."
                    + " It gets the rate and length of IN, and the closest sample format.")
    Path output = Path.of("");

    private int shownPercent = -1;

    int run(Shutdown shutdown) {
        shutdown.failOnSignal();
        double tailSeconds = Numbers.real(tail);
        if (tailSeconds < 0 || tailSeconds > MAX_TAIL_SECONDS) {
            throw HostException.refused("--tail takes 0 to " + MAX_TAIL_SECONDS + " seconds");
        }
        if (period < 1 || period > Handle.MAX_PERIOD) {
            throw HostException.refused("--period takes 1 to " + Handle.MAX_PERIOD + " frames");
        }
        try (SoundInput sound = SoundInput.open(input)) {
            SoundOutput target = new SoundOutput(output, sound);
            MidiFile song = midi == null ? null : MidiFile.read(midi, sound.sampleRate());
            Host host = Host.open(
                    HostOptions.on(PluginPaths.USUAL).with(isolation.options()),
                    context -> new OfflineDriver(
                            context,
                            sound.sampleRate(),
                            period,
                            sound.channels(),
                            threads.count(ThreadsFlag.MAX_THREADS)),
                    (event, requester) -> Log.printEvent(event, false));
            shutdown.addStep(host::close);
            if (!StartupBoard.play(
                    new Dispatcher(HostService.of(host), Main.VERSION, UserFolders.usual()),
                    UserFolders.usual().find(board),
                    partial ? Tolerance.PARTIAL : Tolerance.STRICT,
                    new Session(),
                    Log::print)) {
                return 1;
            }
            Renderer renderer = new Renderer(host, sound, song);
            shutdown.addStep(renderer::cancel);
            report(renderer.render(
                    target,
                    Math.round(tailSeconds * sound.sampleRate()),
                    Natives.isatty(STANDARD_ERROR) ? this::show : share -> {}));
        }
        return 0;
    }

    private void show(double share) {
        int percent = (int) (100 * share);
        if (percent != shownPercent) {
            shownPercent = percent;
            System.err.print("\rrendering " + percent + "%" + (percent == 100 ? "\n" : ""));
        }
    }

    private static void report(Renderer.Result result) {
        result.flaws().forEach(Log::print);
        if (result.clippedSamples() > 0) {
            Log.print(result.clippedSamples() + " samples were beyond full scale, and are clipped");
        }
        if (result.latency() > 0) {
            Log.print("the board delays the sound by " + result.latency() + " frames");
        }
    }
}

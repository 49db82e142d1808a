package dev.pedalhost.app.cli;

import dev.pedalhost.app.session.NsmClient;
import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.audio.jack.JackSession;
import dev.pedalhost.core.audio.kernel.Pipeline;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.board.importer.GhostessBoard;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import dev.pedalhost.protocol.Words;
import dev.pedalhost.server.net.ServerOptions;
import dev.pedalhost.server.web.WebOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Declares the host's command-line flags and converts them into options. The short flags are those of mod-host. */
@CommandLine.Command(
        name = "pedalhost",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        usageHelpWidth = 100,
        customSynopsis = {
            "pedalhost [FLAGS]",
            "       pedalhost shell [HOST:PORT]",
            "       pedalhost render --board PATH IN OUT",
            "       pedalhost import PEDALBOARD|GHOSTESS_FILE FOLDER",
            "       pedalhost ghostess ARGUMENTS",
            "       pedalhost doctor"
        },
        description =
                "A headless LV2, CLAP, LADSPA and DSSI host for JACK. Without -n, -v or -i it goes to the background.")
final class HostFlags {
    static final String LASH_ARGUMENT = "--lash-";

    private static final int USUAL_THREADS = 4;

    enum Jack {
        RUNNING,
        AUTO
    }

    @Option(
            names = {"-p", "--socket-port"},
            paramLabel = "PORT",
            converter = Port.class,
            description = "Control port (5555).")
    int controlPort = 5555;

    @Option(
            names = {"-f", "--feedback-port"},
            paramLabel = "PORT",
            converter = Port.class,
            description = "Feedback port (none).")
    int feedbackPort;

    @Option(
            names = {"-n", "--nofork"},
            description = "Stay in the foreground.")
    boolean noFork;

    @Option(
            names = {"-v", "--verbose"},
            description = "Print commands, replies and all that plugins log.")
    boolean verbose;

    @Option(
            names = {"-i", "--interactive"},
            description = "Open the shell; the host ends with it.")
    boolean interactive;

    @Option(
            names = "--board",
            paramLabel = "PATH",
            description = "Play this board's folder, or run this script, at start. SIGUSR1 saves to the folder.")
    @Nullable
    Path board;

    @Option(names = "--partial", description = "Play what can be played of --board, if plugins or files are missing.")
    boolean partial;

    @Option(
            names = "--setlist",
            paramLabel = "FILE",
            description = "Choose boards and snapshots by MIDI program change.")
    @Nullable
    Path setList;

    @Option(
            names = "--tail",
            paramLabel = "SECONDS",
            description = "How long a board may ring on under the next, in the graph engine (10).")
    String tail = String.valueOf(HostOptions.DEFAULT_MAX_TAIL.toSeconds());

    @Option(
            names = "--state-dir",
            paramLabel = "FOLDER",
            description = "Keep the present board here, and restore it at start in place of --board.")
    @Nullable
    Path stateDirectory;

    @Option(names = "--supervise", description = "Start the host again, with its board, when it dies.")
    boolean supervise;

    @Option(names = "--no-guard", description = "Let a plugin's fault end the process, for a core dump.")
    boolean noGuard;

    @CommandLine.Mixin
    IsolationFlags isolation = new IsolationFlags();

    @Option(
            names = "--jack",
            paramLabel = "running|auto",
            description = "With auto, start a private JACK server if none runs.")
    Jack jack = Jack.RUNNING;

    @CommandLine.Mixin
    CardFlags card = new CardFlags();

    @Option(
            names = "--engine",
            paramLabel = "clients|graph",
            description = "One JACK client per plugin as in mod-host (the default), or one for all, which is faster.")
    EngineKind engine = EngineKind.CLIENTS;

    @CommandLine.Mixin
    ThreadsFlag threads = new ThreadsFlag();

    @Option(
            names = "--pipeline",
            paramLabel = "N",
            description = "Let the graph engine cut a heavy chain into up to N stages, which run on separate cores."
                    + " Each cut adds a period.")
    int maxStages = 1;

    @Option(
            names = "--name",
            paramLabel = "PREFIX",
            description = "Put this before the JACK names, so that hosts can share a server.")
    String prefix = "";

    @Option(names = "--no-monitor", description = "Do without the mod-monitor client.")
    boolean noMonitor;

    @Option(names = "--web", paramLabel = "PORT", converter = Port.class, description = "Serve the panel for browsers.")
    @Nullable
    Integer webPort;

    @Option(
            names = "--web-name",
            paramLabel = "NAME",
            description = "A further name by which browsers reach this machine.")
    List<String> webNames = new ArrayList<>();

    @Option(
            names = "--boards",
            paramLabel = "FOLDER",
            description = "The panel's boards (~/.local/share/pedalhost/boards).")
    @Nullable
    Path boards;

    @Option(
            names = "--media",
            paramLabel = "FOLDER",
            description = "The panel's samples and other files (~/.local/share/pedalhost/media).")
    @Nullable
    Path media;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "Listen here (127.0.0.1). Beyond loopback, add one of the next two.")
    String address = "127.0.0.1";

    @Option(names = "--token-file", paramLabel = "FILE", description = "Clients must first send: auth TOKEN.")
    @Nullable
    Path tokenFile;

    @Option(names = "--no-auth", description = "Let in anyone who can reach the address.")
    boolean noAuth;

    @Option(names = "--link", description = "Allow Ableton Link, which multicasts on every network.")
    boolean link;

    @Option(
            names = "--control-chain",
            paramLabel = "SOCKET",
            description = "The Control Chain daemon (/tmp/control-chain.sock).")
    Path controlChain = HostOptions.CONTROL_CHAIN_SOCKET;

    @Option(names = "--lash", description = "Join a LASH session.")
    boolean lash;

    @Option(names = "--uuid", paramLabel = "UUID", description = "The identity that a JACK session gave the host.")
    String uuid = "";

    /** The board that {@code pedalhost ghostess} plays in place of {@code --board}, or null for any other command. */
    @Nullable
    GhostessBoard ghostess;

    /**
     * Parses a port number, ignoring white space around it. One client passes {@code "-p 5555"} as a single argument,
     * which leaves a space before the number.
     */
    static final class Port implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            try {
                int port = Integer.parseInt(text.strip());
                if (port >= 0 && port <= 65_535) {
                    return port;
                }
            } catch (NumberFormatException e) {
                // The exception below reports this case too.
            }
            throw new CommandLine.TypeConversionException(Words.quoteForMessage(text) + " is no port number");
        }
    }

    /** Returns how {@code --board} is loaded. LADISH starts the host with that flag, and shows no error to anyone. */
    Tolerance tolerance() {
        return partial || System.getenv("LADISH_APP_NAME") != null ? Tolerance.PARTIAL : Tolerance.STRICT;
    }

    boolean staysInForeground() {
        // Do not fork under a session manager, which assumes that the host has ended when its child process exits.
        return noFork || verbose || interactive || lash || System.getenv(NsmClient.URL) != null;
    }

    ServerOptions server() {
        InetAddress bound;
        try {
            bound = InetAddress.getByName(address);
        } catch (UnknownHostException e) {
            throw HostException.refused("--bind: there is no address " + Words.quoteForMessage(address));
        }
        if (tokenFile != null && noAuth) {
            throw HostException.refused("give --token-file or --no-auth, not both");
        }
        if (!bound.isLoopbackAddress() && tokenFile == null && !noAuth) {
            throw HostException.refused("anyone who reaches " + address + " could load plugins and write files as you;"
                    + " add --token-file FILE, or --no-auth on a network that you trust");
        }
        String token = tokenFile == null ? null : Token.read(tokenFile);
        return new ServerOptions(
                bound,
                controlPort,
                feedbackPort == 0 ? -1 : feedbackPort,
                token,
                verbose ? System.out : null,
                webPort == null ? null : new WebOptions(webPort, namesOfMachine()));
    }

    private List<String> namesOfMachine() {
        List<String> names = new ArrayList<>(webNames);
        names.add(address);
        names.addAll(List.of(machineName(), machineName() + ".local"));
        return names;
    }

    static String machineName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException e) {
            return "localhost"; // Browsers can still reach the machine by its address.
        }
    }

    UserFolders folders() {
        UserFolders usual = UserFolders.usual();
        return new UserFolders(
                Objects.requireNonNullElse(boards, usual.boards()), Objects.requireNonNullElse(media, usual.media()));
    }

    JackOptions jack(String server, JackSession.Handler session) {
        if (maxStages < 1 || maxStages > Pipeline.MAX_STAGES) {
            throw HostException.refused("--pipeline takes 1 to " + Pipeline.MAX_STAGES);
        }
        if (maxStages > 1 && engine != EngineKind.GRAPH) {
            throw HostException.refused("--pipeline needs --engine graph");
        }
        return new JackOptions(
                server,
                prefix,
                !noMonitor,
                engine,
                threads.count(Math.max(USUAL_THREADS, maxStages)),
                maxStages,
                uuid,
                session);
    }

    HostOptions host(Quarantine quarantine) {
        Path helper = link ? Installation.file("libexec/pedalhost-link") : null;
        if (helper != null && !Files.isExecutable(helper)) {
            throw HostException.refused("--link needs the Link helper; build it with scripts/setup --link");
        }
        double seconds = Numbers.real(tail);
        if (seconds < 0 || seconds > 3600) {
            throw HostException.refused("--tail takes 0 to 3600 seconds");
        }
        return new HostOptions(
                PluginPaths.USUAL,
                controlChain,
                helper,
                Duration.ofMillis(Math.round(1000 * seconds)),
                !noGuard,
                quarantine,
                isolation.options());
    }

    /**
     * Reads the flags that {@link #ofSession} returned from a session's file. Any other flag is refused, because the
     * session may come from an untrusted source.
     */
    static List<String> sessionFlagsIn(Path file) {
        List<String> words = Words.split(String.join(" ", TextFile.lines(Script.bytesOf(file))));
        for (String word : words) {
            if (!word.matches("-p|-f|--engine|--no-monitor|clients|graph|\\d+")) {
                throw HostException.refused(file + " cannot set " + Words.quoteForMessage(word));
            }
        }
        return words;
    }

    /** Returns the flags that a session must save and restore, because the host's clients depend on them. */
    List<String> ofSession() {
        List<String> words =
                new ArrayList<>(List.of("-p", String.valueOf(controlPort), "-f", String.valueOf(feedbackPort)));
        words.addAll(List.of("--engine", engine.name().toLowerCase(Locale.ROOT)));
        if (noMonitor) {
            words.add("--no-monitor");
        }
        return words;
    }
}

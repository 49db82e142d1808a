package dev.pedalhost.app.cli;

import dev.pedalhost.core.audio.jack.JackDriver;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Words;
import dev.pedalhost.server.command.Refusals;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import picocli.CommandLine;

/**
 * The program's entry point. It reports every failure that a user can fix as one sentence, and then exits with a status
 * other than 0.
 */
public final class Main {
    static final String VERSION =
            Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unreleased");

    /** The release of mod-host whose commands this program implements. */
    private static final String MOD_HOST_VERSION = "0.10.6";

    private static final int FAILED = 1;
    static final int MISUSED = 2;

    private Main() {}

    public static void main(String[] args) {
        Installation.nameProcess();
        Shutdown shutdown = new Shutdown();
        int status = FAILED;
        try {
            status = run(args, shutdown);
        } catch (CommandLine.ParameterException e) {
            Log.print(e.getMessage() + "; see "
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
            status = MISUSED;
        } catch (HostException e) {
            Log.print(Refusals.of(e).explanation());
        } catch (Refusal e) {
            Log.print(e.explanation());
        } catch (UnsatisfiedLinkError e) {
            Log.print(String.valueOf(e.getMessage()));
        } catch (RuntimeException | Error bug) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), bug);
        }
        shutdown.end(status);
    }

    private static int run(String[] args, Shutdown shutdown) {
        String[] rest = args.length == 0 ? args : Arrays.copyOfRange(args, 1, args.length);
        // Only the command that is asked for is parsed, because reading the others' flags would slow the start.
        switch (args.length == 0 ? "" : args[0]) {
            case "shell" -> {
                AttachCommand attach = new AttachCommand();
                return parse(attach, rest, false) ? attach.run(shutdown) : 0;
            }
            case "render" -> {
                RenderCommand render = new RenderCommand();
                return parse(render, rest, false) ? render.run(shutdown) : 0;
            }
            case "doctor" -> {
                DoctorCommand doctor = new DoctorCommand();
                return parse(doctor, rest, false) ? doctor.run() : 0;
            }
            case "ghostess" -> {
                return GhostessCommand.run(List.of(rest), shutdown);
            }
            case "import" -> {
                ImportCommand conversion = new ImportCommand();
                return parse(conversion, rest, false) ? conversion.run() : 0;
            }
            default -> {
                // Loading JNA takes about as long as parsing the flags, so it is done meanwhile.
                CompletableFuture<Void> libraries =
                        CompletableFuture.runAsync(JackDriver::loadLibraries, job -> Threads.start("libraries", job));
                HostFlags flags = new HostFlags();
                if (!parse(flags, args, true)) {
                    return 0;
                }
                flags.lash |= Arrays.stream(args).anyMatch(arg -> arg.startsWith(HostFlags.LASH_ARGUMENT));
                if (flags.supervise && flags.staysInForeground() && !Background.isSupervised()) {
                    throw HostException.refused(
                            "--supervise does not go with a session manager, which starts its programs itself");
                }
                if (!flags.staysInForeground()) {
                    return Background.start(args);
                }
                await(libraries);
                return new HostProcess(flags, List.of(args), shutdown).run();
            }
        }
    }

    /** Waits for the native libraries, and throws the error that says which is missing. */
    private static void await(CompletableFuture<Void> libraries) {
        try {
            libraries.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof UnsatisfiedLinkError missing) {
                throw missing;
            }
            throw e;
        }
    }

    /**
     * Parses host flags that the program has put together, such as a session's flags added to those that were checked
     * at start. An invalid flag is thrown as a {@link HostException}.
     */
    static HostFlags hostFlags(List<String> words) {
        HostFlags flags = new HostFlags();
        try {
            parse(flags, words.toArray(String[]::new), true);
        } catch (CommandLine.ParameterException e) {
            throw HostException.refused(String.valueOf(e.getMessage()));
        }
        return flags;
    }

    /**
     * Parses the arguments into the command's fields. Returns false if they only asked for help or the version, which
     * has then been printed.
     */
    private static boolean parse(Object command, String[] args, boolean ignoreUnknownFlags) {
        CommandLine line = new CommandLine(command)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUnmatchedArgumentsAllowed(ignoreUnknownFlags);
        // Leave out the --lash- arguments, which liblash reads itself.
        String[] own = Arrays.stream(args)
                .filter(arg -> !arg.startsWith(HostFlags.LASH_ARGUMENT))
                .toArray(String[]::new);
        List<String> unknown = line.parseArgs(own).unmatched();
        if (line.isUsageHelpRequested()) {
            line.usage(System.out);
        } else if (line.isVersionHelpRequested()) {
            System.out.println(
                    Installation.name().equals(Installation.MOD_HOST)
                            ? "mod-host version: " + MOD_HOST_VERSION + " (pedalhost " + VERSION + ")"
                            : "pedalhost version: " + VERSION);
        } else if (!unknown.isEmpty() && !unknown.get(0).startsWith("-")) {
            throw new CommandLine.ParameterException(
                    line, "there is no command " + Words.quoteForMessage(unknown.get(0)));
        } else {
            if (!unknown.isEmpty() && !Background.isChild()) {
                Log.print("ignoring what it does not know: " + String.join(" ", unknown)); // as mod-host does
            }
            return true;
        }
        return false;
    }
}

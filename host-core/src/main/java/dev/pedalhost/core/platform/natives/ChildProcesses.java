package dev.pedalhost.core.platform.natives;

import com.google.gson.JsonParser;
import com.sun.jna.Native;
import dev.pedalhost.core.platform.threads.Threads;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts and stops child processes, which run third-party code that must not be able to crash the host. */
public final class ChildProcesses {
    private static final long CLOSE_TIMEOUT_MILLIS = 1000;

    private ChildProcesses() {}

    /** Returns a builder for a small JVM that runs the {@code main} method of one of the host's classes. */
    public static ProcessBuilder java(Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                // A class archive that is not moved to a random address is shared among the processes, which saves most
                // of their memory.
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:ArchiveRelocationMode=0",
                "-Xms4m",
                "-Xmn1m",
                "-Xss8m",
                "-Xlog:disable",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash"));
        for (String key : List.of("jna.boot.library.path", "jna.library.path", "jna.platform.library.path")) {
            if (System.getProperty(key) != null) {
                command.add("-D" + key + "=" + System.getProperty(key));
            }
        }
        // The launcher's class archive is valid only with the launcher's class path.
        String archive = System.getProperty("pedalhost.archive");
        String ownPath = homeOf(main) + ":" + homeOf(Native.class) + ":" + homeOf(JsonParser.class);
        command.addAll(
                archive == null
                        ? List.of("-cp", ownPath)
                        : List.of(archive, "-cp", System.getProperty("java.class.path")));
        command.add(main.getName());
        command.addAll(arguments);
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    private static Path homeOf(Class<?> type) {
        try {
            return Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Waits a moment for a process that has been asked to exit, and then kills it. */
    public static void awaitOrKill(Process process) {
        Threads.await(CLOSE_TIMEOUT_MILLIS, () -> !process.isAlive());
        process.destroyForcibly();
    }
}

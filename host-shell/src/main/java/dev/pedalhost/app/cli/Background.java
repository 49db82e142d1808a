package dev.pedalhost.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts the host again as a process of its own, and returns once that one is ready or has failed. */
final class Background {
    private static final Path PID_FILE = Path.of("/tmp/mod-host.pid");
    private static final String SUPERVISOR = "PEDALHOST_SUPERVISOR";
    private static final String CHILD_MARK = "PEDALHOST_BACKGROUND";

    private Background() {}

    static boolean isChild() {
        return System.getenv(CHILD_MARK) != null;
    }

    static boolean isSupervised() {
        return System.getenv(SUPERVISOR) != null;
    }

    /**
     * Returns the process id by which other programs know the host: the supervisor's if there is one, and otherwise
     * this process's.
     */
    static int outerPid() {
        String supervisor = System.getenv(SUPERVISOR);
        return supervisor == null ? (int) ProcessHandle.current().pid() : Integer.parseInt(supervisor);
    }

    static int start(String[] args) {
        List<String> command = new ArrayList<>(List.of("setsid", Installation.executable(), "-n"));
        command.addAll(List.of(args));
        ProcessBuilder builder = new ProcessBuilder(command).redirectInput(new File("/dev/null"));
        builder.environment().put(CHILD_MARK, "1");
        // A caller that reads our output to its end would wait for ever if the host kept that pipe open.
        if (errorsGoToPipe()) {
            builder.redirectErrorStream(true);
        } else {
            builder.redirectError(ProcessBuilder.Redirect.INHERIT);
        }
        try {
            return awaitReady(builder.start());
        } catch (IOException e) {
            throw HostException.cannot("go to the background (-n stays in the foreground)", e);
        }
    }

    private static boolean errorsGoToPipe() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().startsWith("pipe:");
        } catch (IOException e) {
            return false;
        }
    }

    private static int awaitReady(Process host) throws IOException {
        BufferedReader output = host.inputReader(UTF_8);
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.endsWith(HostProcess.READY)) {
                writePidFile(host.pid());
                System.out.println("Forking... child PID: " + host.pid());
                System.out.println(HostProcess.READY);
                return 0;
            }
            System.err.println(line);
        }
        return Math.max(1, host.onExit().join().exitValue());
    }

    private static void writePidFile(long pid) {
        try {
            if (Files.isSymbolicLink(PID_FILE)) {
                Files.delete(PID_FILE); // anyone can plant a symbolic link in /tmp
            }
            AtomicFiles.write(PID_FILE, pid + "\n");
        } catch (IOException e) {
            Log.print(HostException.cannot("write " + PID_FILE, e).explanation());
        }
    }

    /** Deletes the PID file if it names this host. A stale file could one day name another program. */
    static void removePidFile() {
        try {
            if (isChild() && Files.readString(PID_FILE).strip().equals(String.valueOf(outerPid()))) {
                Files.delete(PID_FILE);
            }
        } catch (IOException notOurs) {
            // The file is missing or belongs to another user, so it is left alone.
        }
    }
}

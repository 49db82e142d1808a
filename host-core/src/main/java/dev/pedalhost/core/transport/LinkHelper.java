package dev.pedalhost.core.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Runs the helper process that joins an Ableton Link session. It is a separate program because Link's code is GPL. Its
 * source, in {@code link-helper}, lists the lines that it reads and writes.
 */
final class LinkHelper implements AutoCloseable {
    private static final long START_SECONDS = 5;

    /** Receives the Link session's changes, on the thread that reads the helper's output. */
    interface Listener {
        void received(String what, float value);

        void ended();
    }

    private final Process process;
    private final PrintStream commands;
    private volatile boolean closed;

    LinkHelper(Path program, float beatsPerBar, float beatsPerMinute, Listener listener) {
        try {
            process = new ProcessBuilder(
                            program.toString(), String.valueOf(beatsPerBar), String.valueOf(beatsPerMinute))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw new HostException(Reason.NO_LINK, "cannot start the Link helper " + program);
        }
        commands = new PrintStream(process.getOutputStream(), true, UTF_8);
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        Threads.start("link", () -> read(ready, listener));
        if (!ready.completeOnTimeout(false, START_SECONDS, TimeUnit.SECONDS).join()) {
            close();
            throw new HostException(Reason.NO_LINK, "the Link helper " + program + " did not come up");
        }
    }

    private void read(CompletableFuture<Boolean> ready, Listener listener) {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null && !closed; line = lines.readLine()) {
                ready.complete(true);
                int space = line.indexOf(' ');
                if (space > 0) {
                    listener.received(line.substring(0, space), Float.parseFloat(line.substring(space + 1)));
                }
            }
        } catch (IOException | NumberFormatException broken) {
            process.destroy();
        }
        if (!ready.complete(false) && !closed) {
            listener.ended();
        }
    }

    void send(String what, float value) {
        commands.println(what + " " + value);
    }

    /** Closes the helper's standard input, which makes it leave the Link session and exit. */
    @Override
    public void close() {
        closed = true;
        commands.close();
    }
}

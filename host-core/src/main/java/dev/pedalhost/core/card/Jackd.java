package dev.pedalhost.core.card;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A jackd process that this host has started, or that a supervised host before it has. */
final class Jackd {
    /** How long jackd waits for each client of a host that has died. Its default is half a second. */
    private static final String CLIENT_TIMEOUT_MILLIS = "50";
    /** How long it gets to end. One whose card has gone may never do so by itself. */
    private static final long STOP_MILLIS = 3000;

    private static final int MAX_OUTPUT_BYTES = 1 << 16;

    /** The file in which the supervisor looks for the process that it must end. It is null without a supervisor. */
    private static final @Nullable String PID_FILE = System.getenv("PEDALHOST_JACKD_PID_FILE");

    /** Its set-up, with every number filled in. */
    final CardSetup setup;

    private final ProcessHandle process;
    /** What it prints. That is a file, since a pipe would break when a supervised host dies. */
    private final @Nullable RandomAccessFile output;

    private Jackd(CardSetup setup, ProcessHandle process, @Nullable RandomAccessFile output) {
        this.setup = setup;
        this.process = process;
        this.output = output;
    }

    /**
     * Starts a server on a card, or on the dummy driver if that is null. It ends with its last client, even if the host
     * is killed. Under a supervisor it must outlast a crash of the host, so the supervisor ends it instead.
     */
    static Jackd start(String name, CardSetup setup, @Nullable SoundCard card, boolean hasSequencer) {
        ProcessBuilder builder = new ProcessBuilder(command(name, setup, card, hasSequencer))
                .redirectInput(new File("/dev/null"))
                .redirectErrorStream(true);
        // Without this, jackd would tell systemd that the service is ready.
        builder.environment().remove("NOTIFY_SOCKET");
        if (System.getenv("DBUS_SESSION_BUS_ADDRESS") == null) {
            // Reserving the sound card needs a D-Bus session bus, so turn that off.
            builder.environment().put("JACK_NO_AUDIO_RESERVATION", "1");
        }
        Path log = newLog();
        builder.redirectOutput(
                log == null ? ProcessBuilder.Redirect.DISCARD : ProcessBuilder.Redirect.appendTo(log.toFile()));
        try {
            RandomAccessFile output = log == null ? null : new RandomAccessFile(log.toFile(), "rw");
            Process started;
            try {
                started = builder.start();
            } finally {
                if (log != null) {
                    Files.delete(log);
                }
            }
            Jackd jackd = new Jackd(setup, started.toHandle(), output);
            jackd.tellSupervisor();
            return jackd;
        } catch (IOException e) {
            throw HostException.cannot("start jackd", e);
        }
    }

    private static List<String> command(String name, CardSetup setup, @Nullable SoundCard card, boolean hasSequencer) {
        // setsid keeps Ctrl-C from reaching it.
        List<String> words =
                new ArrayList<>(List.of("setsid", "jackd", "--name", name, "--timeout", CLIENT_TIMEOUT_MILLIS));
        if (PID_FILE == null) {
            words.add("--temporary");
        }
        words.addAll(List.of(
                "-d",
                card == null ? "dummy" : "alsa",
                "-r",
                String.valueOf(setup.rate()),
                "-p",
                String.valueOf(setup.period())));
        if (card != null) {
            words.addAll(List.of("-n", String.valueOf(setup.periods()), "-X", hasSequencer ? "seq" : "raw"));
            words.addAll(List.of("-P", "hw:" + card.name() + "," + card.playback()));
            if (card.records()) {
                words.addAll(List.of("-C", "hw:" + card.name() + "," + card.capture()));
            }
        }
        return words;
    }

    private static @Nullable Path newLog() {
        try {
            return Files.createTempFile("pedalhost-jackd-", ".log");
        } catch (IOException fullOrReadOnly) {
            return null;
        }
    }

    private void tellSupervisor() {
        try {
            if (PID_FILE != null) {
                Files.writeString(Path.of(PID_FILE), process.pid() + "\n" + setup + "\n");
            }
        } catch (IOException fullOrReadOnly) {
            // The sound matters more than that the supervisor can end the server.
        }
    }

    /** Returns the server that a supervised host before this one has left running, or null if there is none. */
    static @Nullable Jackd inherited() {
        try {
            List<String> lines = PID_FILE == null ? List.of() : Files.readAllLines(Path.of(PID_FILE));
            CardSetup setup =
                    lines.size() == 2 && lines.get(0).matches("\\d{1,9}") ? CardSetup.parse(lines.get(1)) : null;
            return setup == null
                    ? null
                    : ProcessHandle.of(Long.parseLong(lines.get(0)))
                            .map(process -> new Jackd(setup, process, null))
                            .filter(Jackd::isAlive)
                            .orElse(null);
        } catch (IOException none) {
            return null;
        }
    }

    boolean isAlive() {
        // A process that has ended has no command, even if nobody has reaped it.
        return process.isAlive() && (output != null || process.info().command().isPresent());
    }

    /** Returns the line in which it said what failed, as a clause. */
    String complaint() {
        try {
            byte[] bytes = new byte[output == null ? 0 : (int) Math.min(output.length(), MAX_OUTPUT_BYTES)];
            if (output != null) {
                output.seek(0);
                output.readFully(bytes);
            }
            return new String(bytes, UTF_8)
                    .lines()
                    .filter(
                            line -> line.matches(
                                    "(?i).*(alsa.*(cannot|could not|fail|not support)|already in use|failed to (acquire|execute)).*"))
                    .map(line -> line.replaceFirst("^(ALSA|ATTENTION): ", "").strip())
                    .findFirst()
                    .orElse("jackd did not start");
        } catch (IOException unreadable) {
            return "jackd did not start";
        }
    }

    /** Drops what it has printed, which grows with each xrun. */
    void trimOutput() {
        try {
            if (output != null && output.length() > MAX_OUTPUT_BYTES) {
                output.setLength(0);
            }
        } catch (IOException e) {
            // The file grows on, which is no reason to stop.
        }
    }

    /** Asks it to end, and does not wait. Any thread. */
    void interrupt() {
        process.destroy();
    }

    void stop() {
        process.destroy();
        if (!Threads.await(STOP_MILLIS, () -> !isAlive())) {
            process.destroyForcibly();
            Threads.await(STOP_MILLIS, () -> !isAlive());
        }
        try {
            if (output != null) {
                output.close();
            }
        } catch (IOException e) {
            // Nothing was to be written.
        }
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds a JACK server, or starts a private one: on the sound card if that works, else on the dummy driver. */
final class AutoJack {
    private static final long START_MILLIS = 10_000;
    private static final long RETRY_MILLIS = 30;

    /**
     * The client timeout that is passed to jackd. It waits this long for each client of a host that has died, and its
     * default is half a second.
     */
    private static final String CLIENT_TIMEOUT_MILLIS = "50";

    private final Function<String, Host> opener;
    private final Shutdown shutdown;
    private final String name = Objects.requireNonNullElse(System.getenv("JACK_DEFAULT_SERVER"), "pedalhost-jack");

    private AutoJack(Function<String, Host> opener, Shutdown shutdown) {
        this.opener = opener;
        this.shutdown = shutdown;
    }

    /**
     * Opens a host on a running or newly started JACK server. {@code opener} opens one on the server that it is given
     * by name, where the empty string means the default server.
     */
    static Host open(Function<String, Host> opener, Shutdown shutdown) {
        return new AutoJack(opener, shutdown).open();
    }

    private Host open() {
        for (String server : List.of("", name)) {
            Host host = tryOpen(server);
            if (host != null) {
                Log.print("using the running JACK server" + (server.isEmpty() ? "" : " '" + server + "'"));
                return host;
            }
        }
        for (String card : soundCards()) {
            Host host = tryStart("the sound card " + card, "alsa", "-d", card);
            if (host != null) {
                return host;
            }
        }
        Host host = tryStart("the dummy driver, which makes no sound, since no sound card is free", "dummy");
        if (host == null) {
            throw HostException.refused("cannot start a JACK server; run 'jackd -d dummy' to see why");
        }
        return host;
    }

    /** Returns the ALSA names of the sound cards that have a playback device, sorted by name. */
    private static Set<String> soundCards() {
        Set<String> cards = new TreeSet<>();
        try (DirectoryStream<Path> devices = Files.newDirectoryStream(Path.of("/dev/snd"), "pcmC*D0p")) {
            devices.forEach(device ->
                    cards.add("hw:" + String.valueOf(device.getFileName()).replaceAll("pcmC|D0p", "")));
        } catch (IOException noCards) {
            // There are no sound cards, so the caller falls back to the dummy driver.
        }
        return cards;
    }

    private @Nullable Host tryOpen(String server) {
        try {
            return opener.apply(server);
        } catch (HostException e) {
            if (e.reason() == Reason.NO_JACK_SERVER) {
                return null;
            }
            throw e;
        }
    }

    /**
     * Starts jackd with the given driver and opens a host on it, or returns null if the server does not come up.
     *
     * <p>The server is temporary: it ends with its last client, even if the host is killed. Under a supervisor it must
     * outlast a crash of the host, so the supervisor ends it instead. setsid keeps Ctrl-C from reaching it.
     */
    private @Nullable Host tryStart(String where, String... driver) {
        List<String> command =
                new ArrayList<>(List.of("setsid", "jackd", "--name", name, "--timeout", CLIENT_TIMEOUT_MILLIS));
        String pidFile = System.getenv("PEDALHOST_JACKD_PID_FILE");
        command.addAll(pidFile == null ? List.of("--temporary", "-d") : List.of("-d"));
        command.addAll(List.of(driver));
        command.addAll(List.of("-r", "48000", "-p", "256"));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectInput(new File("/dev/null"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectErrorStream(true);
        // Without this, jackd would tell systemd that the service is ready.
        builder.environment().remove("NOTIFY_SOCKET");
        if (System.getenv("DBUS_SESSION_BUS_ADDRESS") == null) {
            // Reserving the sound card needs a D-Bus session bus, so turn that off.
            builder.environment().put("JACK_NO_AUDIO_RESERVATION", "1");
        }
        try {
            Process jackd = builder.start();
            Host host = awaitServer(jackd);
            if (host != null && pidFile != null) {
                Files.writeString(Path.of(pidFile), jackd.pid() + "\n");
            }
            if (host != null) {
                Log.print("started a private JACK server on " + where
                        + "; other programs reach it with JACK_DEFAULT_SERVER=" + name);
            }
            return host;
        } catch (IOException e) {
            throw HostException.cannot("start jackd", e);
        }
    }

    private @Nullable Host awaitServer(Process jackd) {
        AtomicBoolean joined = new AtomicBoolean();
        shutdown.addStep(() -> {
            if (!joined.get()) {
                jackd.destroy();
            }
        });
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(START_MILLIS);
        while (!Threads.await(RETRY_MILLIS, () -> !jackd.isAlive()) && System.nanoTime() - deadline < 0) {
            Host host = tryOpen(name);
            if (host != null) {
                joined.set(true);
                return host;
            }
        }
        jackd.destroy();
        return null;
    }
}

package dev.pedalhost.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A JUnit extension that runs a private jackd on the dummy driver for one test class, with a {@link Probe}. The server
 * is synchronous, so it loses no cycle on a busy machine.
 */
public final class JackRig implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
    private static final List<String> SYNCHRONOUS = List.of("--sync", "--timeout", "5000");

    public static final int RATE = 48_000;
    public static final int PERIOD = 256;

    /**
     * The server's name. Names are reused, because JACK has eight server slots and frees a dead server's slot only when
     * its name is used again.
     */
    public static final String SERVER = reserveName();

    @SuppressWarnings("unused") // the lock lasts as long as its channel is reachable
    private static @Nullable FileChannel nameLock;

    /** The first assertion that has failed on a thread that no test waits for. It fails the test that is running. */
    private final AtomicReference<@Nullable AssertionError> failedAssertion = new AtomicReference<>();

    private List<String> timing = SYNCHRONOUS;
    private boolean fast;
    private @Nullable Path modules;
    private @Nullable Process server;
    private @Nullable Probe probe;

    private static String reserveName() {
        for (int number = 0; ; number++) {
            String name = "pedalhost-test-" + System.getProperty("user.name") + "-" + number;
            try {
                FileChannel channel = FileChannel.open(
                        Path.of("/tmp", name + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                if (channel.tryLock() != null) {
                    nameLock = channel;
                    return name;
                }
                channel.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /**
     * Restarts the server in asynchronous mode, as users run it, for the rest of the test class. It may then lose
     * cycles, but does not wait for clients that have died.
     */
    public void restartAsynchronous(int timeoutMillis) throws IOException, InterruptedException {
        stop();
        timing = List.of("--timeout", String.valueOf(timeoutMillis));
        start(RATE, PERIOD);
    }

    @Override
    public void afterAll(ExtensionContext context) throws InterruptedException {
        stop();
        timing = SYNCHRONOUS;
        fast = false;
        modules = null;
    }

    /** Restarts the server so that its cycles come several times as fast as real time, for the rest of the test class. */
    public void restartFaster() throws IOException, InterruptedException {
        stop();
        fast = true;
        start(RATE, PERIOD);
    }

    /** Restarts the server so that it loads its internal clients from a folder, for the rest of the test class. */
    public void restartWithModulesIn(Path folder) throws IOException, InterruptedException {
        // jackd looks for its drivers there too.
        Path driver = Files.readAllLines(
                        Path.of("/proc/" + requireNonNull(server).pid() + "/maps"))
                .stream()
                .filter(line -> line.endsWith("/jack_dummy.so"))
                .map(line -> Path.of(line.substring(line.indexOf('/'))))
                .findFirst()
                .orElseThrow();
        Files.createSymbolicLink(folder.resolve("jack_dummy.so"), driver);
        stop();
        modules = folder;
        start(RATE, PERIOD);
    }

    public Probe probe() {
        return requireNonNull(probe, "the server is not running");
    }

    /** Runs one of JACK's tools against this server, and returns what it printed. */
    public String tool(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("JACK_DEFAULT_SERVER", SERVER);
        try (InputStream output = builder.start().getInputStream()) {
            return new String(output.readAllBytes(), UTF_8);
        }
    }

    public void start(int rate, int period) throws IOException {
        List<String> command = new ArrayList<>(List.of("jackd", "-n", SERVER, "--no-realtime"));
        command.addAll(timing);
        command.addAll(List.of("-d", "dummy", "-r", String.valueOf(rate), "-p", String.valueOf(period)));

        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("JACK_NO_AUDIO_RESERVATION", "1");
        if (modules != null) {
            builder.environment().put("JACK_DRIVER_DIR", modules.toString());
        }
        if (fast) {
            builder.environment()
                    .put(
                            "LD_PRELOAD",
                            TestPlugins.BUILT.resolve("short-sleep.so").toString());
        }
        server = builder.start();
        attach();
    }

    /** Attaches a new probe to a server of this rig's name that the test has started itself, after {@link #stop}. */
    public void attach() {
        probe = new Probe(SERVER);
    }

    public void stop() throws InterruptedException {
        if (probe != null) {
            probe.close();
            probe = null;
        }
        stopServer();
    }

    /** Stops the server while all clients are still connected, as a user or a failing sound card would. */
    public void stopServerFirst() throws InterruptedException {
        stopServer();
        stop();
    }

    private void stopServer() throws InterruptedException {
        if (server != null) {
            server.destroy();
            if (!server.waitFor(10, TimeUnit.SECONDS)) {
                server.destroyForcibly().waitFor();
            }
            server = null;
        }
    }

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            if (failure instanceof AssertionError broken) {
                failedAssertion.compareAndSet(null, broken);
            }
            failure.printStackTrace();
        });
        start(RATE, PERIOD);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        probe().reset();
        AssertionError broken = failedAssertion.getAndSet(null);
        if (broken != null) {
            throw new AssertionError("an assertion failed on one of the host's threads", broken);
        }
    }
}

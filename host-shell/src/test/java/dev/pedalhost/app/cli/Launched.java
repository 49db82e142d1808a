package dev.pedalhost.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.pedalhost.client.HostClient;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.rig.Await;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Runs the real launcher as a child process, with its output redirected to files. */
public final class Launched implements AutoCloseable {
    public static final Path DIST = TestPlugins.ROOT.resolve("host-shell/target/dist");
    public static final String LAUNCHER = DIST.resolve("bin/pedalhost").toString();

    public final Process process;
    public int port;

    private final Path out;
    private final Path err;
    private HostClient client;

    public Launched(Path folder, Map<String, String> environment, List<String> command) {
        try {
            out = Files.createTempFile("pedalhost-test-", ".out");
            err = Files.createTempFile("pedalhost-test-", ".err");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().put("JACK_DEFAULT_SERVER", JackRig.SERVER);
            builder.environment().put("LV2_PATH", TestPlugins.WORKING + ":" + TestPlugins.INSTALLED);
            builder.environment().putAll(environment);
            builder.environment()
                    .merge("PEDALHOST_JAVA_OPTIONS", "-ea:dev.pedalhost...", (own, more) -> own + " " + more);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<String> command(Object... arguments) {
        return Stream.concat(Stream.of(LAUNCHER), Arrays.stream(arguments).map(String::valueOf))
                .toList();
    }

    /** Runs the launcher with the arguments, and waits for it to exit. */
    public static Launched run(Path folder, Object... arguments) {
        Launched launched = new Launched(folder, Map.of(), command(arguments));
        launched.exitStatus();
        return launched;
    }

    /** Starts a host in the foreground on a free port, and waits until it is ready. */
    public static Launched host(Path folder, Map<String, String> environment, Object... flags) {
        int port = freePort();
        Launched host = new Launched(
                folder,
                environment,
                command(Stream.concat(Stream.of("-n", "-p", port), Arrays.stream(flags))
                        .toArray()));
        host.awaitReady(port);
        return host;
    }

    public void awaitReady(int controlPort) {
        port = controlPort;
        Await.until("the host is ready or gone", () -> out().contains("mod-host ready!\n") || !process.isAlive());
        assertThat(process.isAlive()).as(err()).isTrue();
    }

    /** Runs a script, in which {@code $0} is the launcher, in a network namespace that has only loopback. */
    public static Launched inOwnNetwork(Path folder, Map<String, String> environment, String script) {
        List<String> command = new ArrayList<>(List.of("unshare", "--net"));
        if (!System.getProperty("user.name").equals("root")) {
            command.addAll(List.of("--map-current-user", "--keep-caps"));
        }
        command.addAll(List.of("bash", "-ec", "PATH=$PATH:/usr/sbin; ip link set lo up\n" + script, LAUNCHER));
        return new Launched(folder, environment, command);
    }

    /**
     * Returns a free TCP port. It is below the ephemeral range, so that the system does not hand it out before the
     * caller binds it.
     */
    public static int freePort() {
        // Test JVMs that run side by side each have a range of their own.
        int first = System.getProperty("pedalhost.fork", "").endsWith("2") ? 15_000 : 10_000;
        while (true) {
            try (ServerSocket probe =
                    new ServerSocket(first + new Random().nextInt(5_000), 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException taken) {
                // The port is in use, so try another.
            }
        }
    }

    public String send(String command) {
        try {
            client = client == null ? HostClient.connect("127.0.0.1", port) : client;
            return client.send(command);
        } catch (IOException e) {
            throw new AssertionError(command + ": " + err(), e);
        }
    }

    /** Closes the connection to the host. The next command opens a new one. */
    public void hangUp() {
        try {
            if (client != null) {
                client.close();
            }
            client = null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends commands that must succeed. */
    public void obey(String... commands) {
        for (String command : commands) {
            String reply = send(command);
            assertThat(Refusal.isRefusal(reply))
                    .as(() -> command + ": " + send("last_error"))
                    .isFalse();
        }
    }

    public JsonElement ask(String query) {
        return JsonParser.parseString(send(query).substring("resp 0 ".length()));
    }

    public void type(String text) throws IOException {
        process.getOutputStream().write(text.getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    public int exitStatus() {
        Await.until("the program has ended", () -> !process.isAlive());
        return process.exitValue();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks that the process failed, with a one-line message that contains this text. */
    public void assertFailedWith(String text) {
        assertThat(exitStatus()).isNotZero();
        assertThat(err().lines())
                .singleElement()
                .asString()
                .startsWith("pedalhost: ")
                .contains(text);
    }

    @Override
    public void close() throws IOException {
        process.toHandle().destroy();
        exitStatus();
        hangUp();
        String errors = err();
        Files.delete(out);
        Files.delete(err);
        assertThat(errors).as("the host's own assertions").doesNotContain("AssertionError");
    }
}

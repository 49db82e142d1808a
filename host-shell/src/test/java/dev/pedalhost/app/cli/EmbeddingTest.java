package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.client.HostClient;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.embed.Pedal;
import dev.pedalhost.embed.Pedalhost;
import dev.pedalhost.embed.PedalhostException;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The public Java API: its examples in the manual, and its shape. */
class EmbeddingTest extends ProgramFixture {
    private static final String VERSION = System.getProperty("pedalhost.version");
    private static final Path ROOT = TestPlugins.ROOT.toAbsolutePath();

    /** The user's repository with this build in it, without installing that there. */
    private Path repository() throws IOException {
        Path repository = Files.createDirectory(folder.resolve("repository"));
        try (Stream<Path> groups = Files.list(Path.of(System.getProperty("pedalhost.repository")))) {
            for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
                Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
            }
        }
        for (String module : List.of("pedalhost", "host-core", "protocol-spec")) {
            Path home = Files.createDirectories(repository.resolve("dev/pedalhost/" + module + "/" + VERSION));
            String name = module + "-" + VERSION;
            if (module.equals("pedalhost")) {
                Files.copy(ROOT.resolve("pom.xml"), home.resolve(name + ".pom"));
            } else {
                Files.copy(ROOT.resolve(module + "/pom.xml"), home.resolve(name + ".pom"));
                Files.copy(ROOT.resolve(module + "/target/" + name + ".jar"), home.resolve(name + ".jar"));
            }
        }
        return repository;
    }

    private Launched java(Object... arguments) {
        Stream<String> start =
                Stream.of(System.getProperty("java.home") + "/bin/java", "-cp", "target/classes:target/dependency/*");
        return adopt(new Launched(
                folder,
                Map.of(),
                Stream.concat(start, Stream.of(arguments).map(String::valueOf)).toList()));
    }

    @Test
    void theManualsProjectBuildsAndPlays() throws Exception {
        Path sources = Files.createDirectories(folder.resolve("src/main/java"));
        Matcher block = Pattern.compile("(?s)```(xml|java)\n(.*?)```")
                .matcher(Files.readString(ROOT.resolve("docs/embedding.md")));
        while (block.find()) {
            String name = block.group(2).replaceAll("(?s).*public class (\\w+).*", "$1.java");
            Files.writeString(
                    block.group(1).equals("xml") ? folder.resolve("pom.xml") : sources.resolve(name), block.group(2));
        }
        Launched maven = adopt(new Launched(
                folder,
                Map.of(),
                List.of(
                        "mvn",
                        "-B",
                        "-q",
                        "-Dmaven.repo.local=" + repository(),
                        "compile",
                        "dependency:copy-dependencies")));
        assertThat(maven.process.waitFor()).as(maven.out()).isZero();
        try (Stream<Path> groups = Files.list(folder.resolve("repository"))) {
            for (Path link : groups.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link); // JUnit warns of each that it finds
            }
        }

        JACK.probe().play(1, 0.25f);
        Launched embedded = java("Quieter", "gen:out_1", "meter:in_1");
        eventually(() -> assertThat(JACK.probe().level()).as(embedded.err()).isCloseTo(0.025f, within(1e-6f)));
        embedded.type("\n");
        assertThat(embedded.exitStatus()).isZero();

        Launched remote = java("Remote", start().port);
        assertThat(remote.exitStatus()).as(remote.err()).isZero();
        assertThat(remote.out()).isEqualTo("resp 0 6.0000\n");
    }

    @Test
    void theRestOfTheApiWorks() {
        List<String> heard = new CopyOnWriteArrayList<>();
        Pedalhost.Listener listener = new Pedalhost.Listener() {
            @Override
            public void controlChanged(int pedal, String symbol, float value) {
                heard.add(pedal + " " + symbol + " " + value);
            }
        };
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        JACK.probe().play(1, 0.25f);
        try (Pedalhost embedded = Pedalhost.open("", listener)) {
            Pedal amp = embedded.add("ladspa:amp");
            embedded.connect("gen:out_1", amp.port("input"));
            embedded.connect(amp.port("output"), "meter:in_1");
            embedded.connect("gen:midi", "mod-host:midi_in");
            amp.mapController("gain", 0, 7, 0, 3);
            JACK.probe().send("b0 07 7f");
            awaitLevel(0.75f);
            assertThat(heard).containsExactly("0 gain 3.0");
            assertThat(amp.get("gain")).isEqualTo(3);
            amp.setBypassed(true);
            awaitLevel(0.25f);
            embedded.disconnect("gen:out_1", amp.port("input"));
            awaitLevel(0);
            assertThat(amp.controls()).containsExactly("gain", ":bypass");
            assertThatThrownBy(() -> amp.set("gain", Float.NaN)).isInstanceOf(PedalhostException.class);
            assertThatThrownBy(() -> embedded.setTempo(Float.NaN)).isInstanceOf(PedalhostException.class);
            assertThatThrownBy(() -> amp.loadPreset("program:0:0")).hasMessageContaining("no preset");
            amp.remove();
            assertThat(embedded.add("ladspa:amp").number()).isZero();
            assertThatThrownBy(amp::remove).hasMessageContaining("has been removed");
            assertThatThrownBy(() -> amp.port("input")).hasMessageContaining("has been removed");
        }
    }

    @Test
    void neitherAnInterruptNorAListenerThatThrowsSpoilsACall() {
        Pedalhost.Listener listener = new Pedalhost.Listener() {
            @Override
            public void controlChanged(int pedal, String symbol, float value) {
                throw new IllegalStateException("the listener's own");
            }
        };
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        JACK.probe().play(1, 0.25f);
        Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> uncaught.add(e));
        Thread.currentThread().interrupt();
        try (Pedalhost embedded = Pedalhost.open("", listener)) {
            Pedal amp = embedded.add("ladspa:amp");
            embedded.connect("gen:out_1", amp.port("input"));
            embedded.connect(amp.port("output"), "meter:in_1");
            amp.set("gain", 2);
            assertThat(Thread.interrupted()).isTrue();
            awaitLevel(0.5f);
            Thread.currentThread().interrupt();
        } finally {
            Thread.currentThread().setUncaughtExceptionHandler(null);
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(uncaught).extracting(Throwable::getMessage).containsExactly("the listener's own");
        eventually(() -> assertThat(JACK.probe().hasPort("mod-host:midi_in")).isFalse());
    }

    @Test
    void eachHostInAProcessHearsThatTheServerHasStopped() throws Exception {
        AtomicInteger heard = new AtomicInteger();
        Pedalhost.Listener listener = new Pedalhost.Listener() {
            @Override
            public void serverStopped() {
                heard.incrementAndGet();
            }
        };
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        try (Pedalhost first = Pedalhost.open("a", listener);
                Pedalhost second = Pedalhost.open("b", listener)) {
            JACK.stop();
            eventually(() -> assertThat(heard).hasValue(2));
        } finally {
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
    }

    @Test
    void theClientWritesWordsThatTheHostTakes() {
        assertThat(HostClient.command("bypass", 0, true)).isEqualTo("bypass 0 1");
    }

    /** A line of that file that has been released may never go. New ones are added to it. */
    @Test
    void theApiIsAsReleased() throws IOException {
        List<String> present = new ArrayList<>();
        for (String home : List.of(
                "host-core/target/classes/dev/pedalhost/embed", "protocol-spec/target/classes/dev/pedalhost/client")) {
            try (Stream<Path> classes = Files.list(ROOT.resolve(home))) {
                classes.sorted().forEach(file -> present.addAll(signaturesIn(file)));
            }
        }
        Path released = ROOT.resolve("config/public-api.txt");
        assertThat(present).as("what programs may rely on").containsAll(Files.readAllLines(released));
        assertThat(Files.readAllLines(released)).as(released.toString()).containsAll(present);
    }

    private static List<String> signaturesIn(Path file) {
        StringWriter listing = new StringWriter();
        ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(new PrintWriter(listing), new PrintWriter(listing), "-protected", file.toString());
        List<String> lines = listing.toString()
                .lines()
                .skip(1)
                .filter(line -> !line.equals("}"))
                .toList();
        String type = file.getFileName().toString().replace(".class", ": ");
        return lines.get(0).startsWith("public")
                ? lines.stream().map(line -> type + line.strip()).toList()
                : List.of();
    }
}

package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Builds the example and the manual's classes as an embedder would, and plays them. */
class ExampleTest extends ProgramFixture {
    private static final String VERSION = System.getProperty("pedalhost.version");
    private static final Path ROOT = TestPlugins.ROOT.toAbsolutePath();

    /**
     * Returns a temporary Maven repository that links to the user's and also holds this build, so that the build need
     * not be installed in the user's.
     */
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

    private void buildProject() throws Exception {
        AtomicFolder.carryOver(ROOT.resolve("examples/two-switch-pedal"), folder, name -> !name.equals("target"));
        Matcher block = Pattern.compile("(?s)```java\n(import .*?)```")
                .matcher(Files.readString(ROOT.resolve("docs/embedding.md")));
        while (block.find()) {
            String name = block.group(1).replaceAll("(?s).*public class (\\w+).*", "$1.java");
            Files.writeString(folder.resolve("src/main/java").resolve(name), block.group(1));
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
                // JUnit would warn about each such link when it cleans up.
                Files.delete(link);
            }
        }
    }

    @Test
    void theExampleAndTheManualsClassesBuildAndPlay() throws Exception {
        buildProject();
        JACK.probe().play(1, 0.25f);
        playQuieter();
        playQuieter("--module-path", "target/dependency", "--add-modules", "host.core");
        Launched remote = java("Remote", start("--name", "remote").port);
        assertThat(remote.exitStatus()).as(remote.err()).isZero();
        assertThat(remote.out()).isEqualTo("resp 0 6.0000\n");

        playTwoSwitchPedal();
    }

    private void playQuieter(String... javaFlags) throws IOException {
        Launched embedded = java(Stream.concat(Stream.of(javaFlags), Stream.of("Quieter", "gen:out_1", "meter:in_1"))
                .toArray());
        eventually(() -> assertThat(JACK.probe().level()).as(embedded.err()).isCloseTo(0.025f, within(1e-6f)));
        embedded.type("\n");
        assertThat(embedded.exitStatus()).isZero();
    }

    private void playTwoSwitchPedal() throws Exception {
        for (String song : List.of("clean", "echo")) { // the probe stands in for the sound card
            Path script = folder.resolve("songs/" + song + "/board.txt");
            String text = Files.readString(script)
                    .replace("system:capture_1", "gen:out_1")
                    .replace("system:playback_1", "meter:in_1");
            Files.delete(script); // it may be a hard link to the example's own
            Files.writeString(script, text);
        }
        Launched pedal = java("example.TwoSwitchPedal", "songs/set.txt", "gen:midi");
        awaitDisplay(pedal, "clean", "Boost off");
        awaitLevel(0.25f);
        press(81);
        awaitDisplay(pedal, "clean", "Boost ON");
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(0.4988f, within(1e-4f)));
        press(80);
        awaitDisplay(pedal, "echo Verse", "Echo ON");
        press(80);
        awaitDisplay(pedal, "echo Solo", "Echo ON");
        JACK.stopServerFirst();
        try {
            awaitDisplay(pedal, "echo Solo", "no audio");
        } finally {
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
        awaitDisplay(pedal, "echo Solo", "Echo ON");
        JACK.probe().play(1, 0.25f);
        eventually(() -> assertThat(sinksOf("gen:midi")).contains("mod-host:midi_in"));
        press(80);
        awaitDisplay(pedal, "clean", "Boost off");
        awaitLevel(0.25f);
    }

    private static String sinksOf(String port) {
        try {
            return JACK.tool("jack_lsp", "-c", port);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void press(int controller) {
        JACK.probe().send("b0 %02x 7f".formatted(controller));
        JACK.probe().send("b0 %02x 00".formatted(controller));
    }

    private static void awaitDisplay(Launched pedal, String song, String effect) {
        eventually(
                () -> assertThat(pedal.out()).as(pedal.err()).endsWith("|%-16s|\n|%-16s|\n\n".formatted(song, effect)));
    }
}

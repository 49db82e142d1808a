package dev.pedalhost.app.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.app.cli.Launched;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Measures what installed plugins sound like while a player switches them, on recordings from JACK. A plugin may miss only
 * the checks that {@code docs/sound-exceptions.md} lists for it. The property {@code sweep.only} limits the full sweep to the
 * URIs in which its regular expression is found.
 */
class SoundSweepTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    /** Names a plugin that ends the host's process. One that is known for that is left out. */
    private static final String ENDS_HOST = "ends-host";

    @TempDir
    Path folder;

    private Launched host;

    @AfterEach
    void stopHost() throws IOException {
        host.close();
    }

    @BeforeAll
    static void speedUp() throws Exception {
        JACK.restartFaster();
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void aSampleOfEveryFamilySwitchesCleanly(String engine) throws Exception {
        sweep(
                engine,
                all -> Stream.concat(
                        Families.of(all).stream()
                                .flatMap(family -> describe(family.stream())
                                        .filter(Subject::isEffect)
                                        .limit(1)),
                        describe(Stream.of(
                                "http://calf.sourceforge.net/plugins/Organ", "http://drobilla.net/plugins/mda/JX10"))));
    }

    @Tag("collection")
    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void everyPluginSwitchesCleanly(String engine) throws Exception {
        sweep(
                engine,
                all -> describe(all.stream()
                        .filter(Pattern.compile(System.getProperty("sweep.only", ""))
                                .asPredicate())));
    }

    private Stream<Subject> describe(Stream<String> uris) {
        return uris.map(uri -> Subject.of(host, uri)).filter(subject -> subject.isEffect() || subject.isSynth());
    }

    private void sweep(String engine, Function<List<String>, Stream<Subject>> choice) throws Exception {
        KnownExceptions known = new KnownExceptions();
        host = Launched.host(folder, Map.of(), "--engine", engine);
        List<Subject> subjects = choice.apply(installed())
                .filter(subject -> !known.allows(subject.uri(), ENDS_HOST))
                .toList();
        List<Finding> findings = new ArrayList<>();
        for (Subject subject : subjects) {
            for (Finding each : check(subject, engine)) {
                System.out.println(String.join("\t", engine, each.uri(), each.check(), each.measured()));
                findings.add(each);
            }
        }
        System.out.printf(
                "%s engine: %d effects, %d synths, %d with a finding%n",
                engine,
                subjects.stream().filter(Subject::isEffect).count(),
                subjects.stream().filter(Subject::isSynth).count(),
                findings.stream().map(Finding::uri).distinct().count());
        assertThat(findings)
                .filteredOn(each -> !known.allows(each.uri(), each.check()))
                .isEmpty();
    }

    private List<Finding> check(Subject subject, String engine) throws Exception {
        Files.write(Files.createDirectories(folder.resolve("subject")).resolve("board.txt"), subject.commands());
        try {
            List<Finding> findings = subject.isSynth()
                    ? new SynthChecks(host, JACK.probe(), subject).run()
                    : new EffectChecks(host, JACK.probe(), subject, Files.createTempDirectory(folder, "preset"))
                            .run(engine.equals("graph"));
            host.obey("remove -1");
            return findings;
        } catch (AssertionError failure) {
            // A synchronous server may wait for good for a client that has died, so it is replaced too.
            String cause = failure.getMessage() + "; " + host.err().lines().reduce("", (earlier, last) -> last);
            host.process.destroyForcibly();
            JACK.stopServerFirst();
            host.close();
            JACK.restartFaster();
            host = Launched.host(folder, Map.of(), "--engine", engine);
            return List.of(new Finding(subject.uri(), ENDS_HOST, cause));
        }
    }

    private List<String> installed() {
        return host.ask("plugin_list").getAsJsonArray().asList().stream()
                .map(row -> row.getAsJsonObject().get("uri").getAsString())
                .filter(uri -> !uri.startsWith(TestPlugins.uri("")))
                .toList();
    }
}

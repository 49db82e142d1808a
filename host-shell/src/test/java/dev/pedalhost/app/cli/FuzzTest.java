package dev.pedalhost.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.app.shell.LineFuzzer;
import dev.pedalhost.core.board.file.BoardFuzzer;
import dev.pedalhost.core.board.file.FileFuzzer;
import dev.pedalhost.core.platform.osc.Osc;
import dev.pedalhost.core.platform.osc.OscFuzzer;
import dev.pedalhost.core.plugin.lv2.AtomFuzzer;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.rig.TestPlugins;
import dev.pedalhost.server.net.FramerFuzzer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs Jazzer on each parser with a fixed seed. {@code -Dfuzz.runs=N} sets the number of runs, for a longer search. */
class FuzzTest {
    @ParameterizedTest
    @ValueSource(
            classes = {
                FramerFuzzer.class,
                BoardFuzzer.class,
                AtomFuzzer.class,
                OscFuzzer.class,
                LineFuzzer.class,
                FileFuzzer.class
            })
    void noInputEndsInAnythingButARefusal(Class<?> target, @TempDir Path folder) throws Exception {
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        Files.write(
                corpus.resolve("osc"),
                Osc.of("/reply", "text", 1, 2f, new Osc.Midi(0x90, 60, 64)).encode());
        for (Command command : Language.commands()) {
            Files.writeString(
                    corpus.resolve(command.name()),
                    command.examples().get(command.examples().size() - 1).command());
        }
        Files.copy(TestPlugins.ROOT.resolve("host-shell/src/test/boards/format-1/board.txt"), corpus.resolve("board"));
        Path boards = TestPlugins.ROOT.resolve("host-shell/src/test/boards").toAbsolutePath();
        Files.copy(boards.resolve("Demo.pedalboard/snapshots.json"), corpus.resolve("snapshots"));
        Files.writeString(
                corpus.resolve("addressings"),
                "{\"/cv/graph/boost/out\": [{\"instance\": \"/graph/boost\", \"port\": \"gain\", \"minimum\": 0, \"maximum\": 1}]}");
        Files.writeString(corpus.resolve("setlist"), "channel 1\n5 b Solo 10");
        int runs = Integer.getInteger("fuzz.runs", 10_000) / (target == FileFuzzer.class ? 20 : 1);
        Path log = folder.resolve("log");
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin/java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Dboards=" + boards,
                        "-Djna.library.path="
                                + Launched.DIST.resolve("lib/native").toAbsolutePath(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + target.getName(),
                        "--instrumentation_includes=dev.pedalhost.**",
                        "--custom_hook_includes=dev.pedalhost.**",
                        "-seed=1",
                        "-runs=" + runs,
                        corpus.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        int status = jazzer.waitFor();
        String said = new String(Files.readAllBytes(log), UTF_8);
        assertThat(status).as(said.substring(Math.max(0, said.length() - 4000))).isZero();
        // The fuzzer repeats an input now and then to look for leaks, which can take it past the number.
        Matcher done = Pattern.compile("Done (\\d+) runs").matcher(said);
        assertThat(done.find()).isTrue();
        assertThat(Integer.parseInt(done.group(1))).isGreaterThanOrEqualTo(runs);
    }
}

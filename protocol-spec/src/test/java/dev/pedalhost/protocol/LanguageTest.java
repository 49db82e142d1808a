package dev.pedalhost.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LanguageTest {
    private static final Path ROOT = Path.of(System.getProperty("pedalhost.root"));

    private static String replyTo(String command) {
        try {
            return "parsed " + Language.parse(command);
        } catch (Refusal refusal) {
            return refusal.reply();
        }
    }

    @Test
    void theReferenceIsCurrent() throws IOException {
        assertThat(Files.readString(ROOT.resolve("docs/commands.md")))
                .as("run scripts/format")
                .isEqualTo(Manual.reference());
    }

    @Test
    void everyCommandHasAnExampleAndAConformanceCase() throws IOException {
        StringBuilder cases = new StringBuilder();
        try (Stream<Path> files = Files.walk(ROOT.resolve("protocol-spec/conformance"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".txt")).toList()) {
                cases.append(Files.readString(file));
            }
        }
        for (Command command : Language.commands()) {
            assertThat(command.examples())
                    .as(command.name())
                    .anyMatch(example -> Language.parse(example.command()).command() == command);
            assertThat(Pattern.compile("(?m)^(send |raw )?" + command.name() + "\\b")
                            .matcher(cases)
                            .find())
                    .as(command.name())
                    .isTrue();
        }
    }

    @Test
    void listsKeepTheirEntriesTogether() {
        Call call = Language.parse("multi_params_flush 1 2 4 5 2 a 1 b 2.5");
        assertThat(call.entries(Args.INSTANCES))
                .extracting(entry -> entry.get(Args.INSTANCE))
                .containsExactly(4, 5);
        assertThat(call.entries(Args.SETTINGS))
                .extracting(entry -> entry.get(Args.SYMBOL) + entry.get(Args.VALUE))
                .containsExactly("a1.0", "b2.5");
    }

    @Test
    void aHugeCountIsRefusedWithoutBeingBelieved() {
        assertThat(replyTo("multi_remove 2000000000 1")).isEqualTo("resp -302");
    }

    @Test
    void theFormThatFitsIsTaken() {
        assertThat(Language.parse("cc_map 0 gain 1 0 G 0 0 1 2 8 dB 0").get(Args.FLAGS))
                .isEqualTo(8);
        assertThat(Language.parse("cc_map 0 gain 1 0 G 0 0 1 2 dB 2 Off 0 On 1").has(Args.FLAGS))
                .isFalse();
        assertThat(replyTo("add a b c")).isEqualTo("resp -902");
        assertThat(replyTo("add a 1 c d")).isEqualTo("many arguments");
    }

    @Test
    void aTildeIsTheHomeFolder() {
        assertThat(Language.parse("board_save ~/a").get(Args.BOARD)).isEqualTo(Path.of(System.getenv("HOME"), "a"));
        assertThat(Language.parse("board_save ~a").get(Args.BOARD)).isEqualTo(Path.of("~a"));
    }

    @Test
    void suggestsOnlyWhatIsClose() {
        assertThat(Spelling.suggestion("gian", List.of("mix", "gain", "grain"))).isEqualTo("; did you mean 'gain'?");
        assertThat(Spelling.suggestion("tone", List.of("mix", "gain"))).isEmpty();
    }
}

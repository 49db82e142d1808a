package dev.pedalhost.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest {
    private static final List<String> COMMANDS = List.of("add urn:a#b 0 \"Süß 日本\"", "param_set 0 gain -1.5");

    private static List<String> commandsIn(byte[] bytes) {
        return Script.parse("b.txt", bytes).lines().stream()
                .map(line -> line.call().toString())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsScriptsAsPeopleSaveThem(String charset) {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                String text = mark
                        + String.join(
                                end,
                                "# a board",
                                "",
                                "\tadd\turn:a#b  0 \"Süß 日本\" # first ",
                                "  ",
                                "param_set 0 gain -1.5");
                assertThat(commandsIn(text.getBytes(Charset.forName(charset)))).isEqualTo(COMMANDS);
            }
        }
    }

    @Test
    void namesTheFileLineAndCause() {
        assertThatThrownBy(() -> commandsIn("\r\n# x\r\nparam_set 0 gain 1,5".getBytes(UTF_8)))
                .hasMessage("b.txt:3: '1,5' has a decimal comma; write it with a point");
        assertThatThrownBy(() -> commandsIn("remove".getBytes(UTF_8)))
                .hasMessage("b.txt:1: too few arguments; usage: remove INSTANCE");
    }

    @Test
    void aLegacyCodePageIsRefusedUnlessOnlyCommentsUseIt() {
        assertThat(commandsIn("# süß\nremove 1".getBytes(StandardCharsets.ISO_8859_1)))
                .containsExactly("remove 1");
        assertThatThrownBy(() -> commandsIn("load süß".getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("b.txt:1: this is not UTF-8");
    }

    @Test
    void anEndlessFileIsRefused() {
        assertThatThrownBy(() -> Script.read(Path.of("/dev/zero"))).hasMessageContaining("larger than 64 MiB");
    }
}

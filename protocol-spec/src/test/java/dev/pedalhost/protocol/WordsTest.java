package dev.pedalhost.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WordsTest {
    @Test
    void splitsAsModHostDoes() {
        assertThat(Words.split("  a \"b  c\" \"\" \"say \\\"x\\\"\" \"d\"\"e\" back\\slash 'f' \t\r\n"))
                .containsExactly("a", "b  c", "", "say \"x\"", "d\"e", "back\\slash", "'f'");
    }

    @Test
    void anOpenQuoteRunsToTheEndInACommandButNotInAScript() {
        assertThat(Words.split("a \"b c")).containsExactly("a", "b c");
        assertThatThrownBy(() -> Words.splitScriptLine("a \"b c")).hasMessage("a quote is not closed");
    }

    @Test
    void onlyAWordThatStartsWithAHashBeginsAComment() {
        assertThat(Words.splitScriptLine("add urn:a#b \"#c\" # \"comment")).containsExactly("add", "urn:a#b", "#c");
        assertThat(Words.split("a #b")).containsExactly("a", "#b");
    }

    @Test
    void anyWordsSurviveJoiningAndSplitting() {
        Random random = new Random(1);
        String alphabet = "a \t\n\r\"\\#'ü";
        for (int round = 0; round < 20_000; round++) {
            List<String> words = Stream.generate(() -> random.ints(random.nextInt(6), 0, alphabet.length())
                            .mapToObj(i -> alphabet.substring(i, i + 1))
                            .collect(Collectors.joining()))
                    .limit(1 + random.nextInt(3))
                    .toList();
            assertThat(Words.split(Words.join(words))).isEqualTo(words);
            assertThat(Words.splitScriptLine(Words.join(words))).isEqualTo(words);
        }
    }

    @Test
    void citesInvisibleCharactersVisibly() {
        assertThat(Words.quoteForMessage("a\u00A0b\u001B")).isEqualTo("'a<U+00A0>b<U+001B>'");
    }
}

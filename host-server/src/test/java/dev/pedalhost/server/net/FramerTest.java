package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.protocol.Language;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FramerTest {
    private final Framer framer = new Framer();

    private List<String> feed(Framer target, byte[] bytes) {
        target.add(Unpooled.wrappedBuffer(bytes));
        return Stream.generate(target::next).takeWhile(Objects::nonNull).toList();
    }

    private List<String> feed(String text) {
        return feed(framer, text.getBytes(UTF_8));
    }

    @Test
    void newlinesEndCommandsOutsideQuotesUntilTheFirstNul() {
        assertThat(feed("a\r\n\r\n\nb \"c\nd \\\"\n\" e\nf")).containsExactly("a\r", "b \"c\nd \\\"\n\" e");
        assertThat(framer.timeoutMillis()).isEqualTo(5);
        assertThat(feed("\0\0g\nh\0i\n")).containsExactly("f", "g\nh");
        assertThat(framer.timeoutMillis()).isEqualTo(1000);
        assertThat(framer.takeRest()).isEqualTo("i\n");
    }

    @Test
    void whiteSpaceAloneIsACommandOnlyIfANulEndsIt() {
        assertThat(feed(" \0\n")).containsExactly(" ");
        assertThat(framer.takeRest()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\0", "\n"})
    void anySplitOfTheBytesGivesTheSameCommands(String end) {
        Random random = new Random(1);
        List<String> commands = IntStream.range(0, 300)
                .mapToObj(i -> "set \"ü \\\" 日本\" " + "x".repeat(random.nextInt(9000)))
                .toList();
        byte[] bytes = (String.join(end, commands) + end).getBytes(UTF_8);
        for (int longest : new int[] {2, 50, 20_000}) {
            Framer fresh = new Framer();
            List<String> got = new ArrayList<>();
            for (int at = 0, next; at < bytes.length; at = next) {
                next = Math.min(bytes.length, at + 1 + random.nextInt(longest));
                got.addAll(feed(fresh, Arrays.copyOfRange(bytes, at, next)));
            }
            assertThat(got).isEqualTo(commands);
        }
    }

    @Test
    void theLimitIsExact() {
        assertThat(feed("x".repeat(Language.MAX_COMMAND_BYTES) + "\0")).hasSize(1);
        assertThatThrownBy(() -> feed("x".repeat(Language.MAX_COMMAND_BYTES + 1)))
                .hasMessageContaining("4 MiB");
    }
}

package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.protocol.Words;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class FramingPropertiesTest {
    @Provide
    Arbitrary<String> text() {
        return Arbitraries.strings().withChars("ab \"\\\n\r\tü€#").ofMaxLength(40);
    }

    private static List<String> frame(String stream, List<Integer> pieces) {
        Framer framer = new Framer();
        ByteBuf bytes = Unpooled.copiedBuffer(stream, UTF_8);
        Iterator<Integer> sizes = pieces.iterator();
        List<String> commands = new ArrayList<>();
        while (bytes.isReadable()) {
            framer.add(bytes.readSlice(
                    Math.min(bytes.readableBytes(), sizes.hasNext() ? sizes.next() : Integer.MAX_VALUE)));
            Stream.generate(framer::next).takeWhile(Objects::nonNull).forEach(commands::add);
        }
        return commands;
    }

    @Property(seed = "1")
    void anySplitGivesTheCommandsThatWereSent(
            @ForAll List<@From("text") String> texts, @ForAll List<@IntRange(min = 1, max = 9) Integer> pieces) {
        List<String> sent = Stream.concat(Stream.of("first"), texts.stream().filter(text -> !text.isEmpty()))
                .toList();
        assertThat(frame(String.join("\0", sent) + "\0", pieces)).isEqualTo(sent);
    }

    @Property(seed = "2")
    void anySplitOfLinesGivesTheSameCommands(
            @ForAll("text") String lines, @ForAll List<@IntRange(min = 1, max = 4) Integer> pieces) {
        assertThat(frame(lines, pieces)).isEqualTo(frame(lines, List.of()));
    }

    @Property(seed = "3")
    void quotedWordsAreSplitAsTheyWere(@ForAll @Size(max = 6) List<@From("text") String> words) {
        // Skip empty words and those that end in a backslash, because mod-host's quoting cannot express them.
        List<String> writable = words.stream()
                .filter(word -> !word.isEmpty() && !word.endsWith("\\"))
                .toList();
        assertThat(Words.split(Words.join(writable))).isEqualTo(writable);
    }
}

package dev.pedalhost.core.board.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.protocol.Script;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class BoardPropertiesTest {
    private static Arbitrary<String> name() {
        return Arbitraries.strings().withChars("aZ9 \"'\\#<$ü€").ofMaxLength(12).map(inner -> "x" + inner + "y");
    }

    private static Arbitrary<Float> value() {
        return Arbitraries.integers().map(Float::intBitsToFloat).filter(Float::isFinite);
    }

    @Provide
    Arbitrary<Board> boards() {
        Arbitrary<Integer> number = Arbitraries.integers().between(0, 9989);
        Arbitrary<Board.Setting> setting = Combinators.combine(name(), value())
                .as((symbol, value) -> new Board.Setting.Value("", symbol, value, true));
        Arbitrary<Board.Unit> unit = Combinators.combine(
                        number,
                        name(),
                        Arbitraries.of(true, false),
                        setting.list().ofMaxSize(4))
                .as((n, label, active, settings) -> new Board.Unit("", n, "urn:plugin#" + n, label, active, settings));
        Arbitrary<Board.Link> link = Combinators.combine(name(), name()).as((from, to) -> new Board.Link("", from, to));
        Arbitrary<Board.Midi> midi = Combinators.combine(number, name(), Arbitraries.of(true, false), value(), value())
                .as((n, symbol, note, min, max) ->
                        new Board.Midi("", n, symbol, new MidiSource(n % 16, note, n % 128), min, max));
        Arbitrary<Board.Cv> cv = Combinators.combine(number, name(), value(), Arbitraries.of(CvMappings.Polarity.class))
                .as((n, source, max, polarity) -> new Board.Cv("", n, "level", source, 0, max, polarity));
        Arbitrary<Board.Stored> stored = Combinators.combine(name(), number, name(), value())
                .as((title, n, symbol, value) -> new Board.Stored("", title, n, Map.of(symbol, value)));
        return Combinators.combine(
                        unit.list().ofMaxSize(4).uniqueElements(Board.Unit::number),
                        link.list().ofMaxSize(4),
                        midi.list().ofMaxSize(3),
                        cv.list().ofMaxSize(3),
                        stored.list().ofMaxSize(3))
                .as((units, links, mappings, followers, snapshots) -> new Board(
                        units, links, mappings, List.of(), followers, new Board.Tempo(true, 7, 133.25f), snapshots));
    }

    @Property(seed = "4", tries = 300)
    void aBoardIsReadAsItWasWritten(@ForAll("boards") Board board) {
        byte[] text = BoardWriter.textOf(BoardWriter.linesOf(board, null)).getBytes(UTF_8);
        Board read = new BoardReader(Path.of("/board")).read(Script.parse("board.txt", text));
        assertThat(read.toString().replaceAll("place=board.txt:\\d+", "place=")).isEqualTo(board.toString());
    }
}

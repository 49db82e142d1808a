package dev.pedalhost.core.board.setting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiControl;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Controls;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class BoardPropertiesTest {
    record Value(String symbol, float value) {}

    record Unit(int number, String name, boolean active, List<Value> values) {}

    record Mapping(int number, String symbol, MidiSource source, float min, float max) {}

    record Written(
            List<Unit> units,
            List<Connection> connections,
            List<Mapping> midi,
            List<Board.CvEntry> cv,
            List<Board.SnapshotEntry> snapshots) {}

    private static final Transport.State TEMPO = new Transport.State(true, 7, 133.25f);

    private static Arbitrary<String> name() {
        return Arbitraries.strings().withChars("aZ9 \"'\\#<$ü€").ofMaxLength(12).map(inner -> "x" + inner + "y");
    }

    private static Arbitrary<Float> value() {
        return Arbitraries.integers().map(Float::intBitsToFloat).filter(Float::isFinite);
    }

    @Provide
    Arbitrary<Written> boards() {
        Arbitrary<Integer> number = Arbitraries.integers().between(0, 9989);
        Arbitrary<Boolean> flag = Arbitraries.of(true, false);
        Arbitrary<Unit> unit = Combinators.combine(
                        number,
                        name(),
                        flag,
                        Combinators.combine(name(), value())
                                .as(Value::new)
                                .list()
                                .ofMaxSize(4))
                .as(Unit::new);
        Arbitrary<Mapping> midi = Combinators.combine(number, name(), flag, value(), value())
                .as((n, symbol, note, min, max) ->
                        new Mapping(n, symbol, new MidiSource(n % 16, note, n % 128), min, max));
        Arbitrary<Board.CvEntry> cv = Combinators.combine(
                        number, name(), value(), Arbitraries.of(CvMappings.Polarity.class))
                .as((n, source, max, polarity) -> new Board.CvEntry("", n, "level", source, 0, max, polarity));
        Arbitrary<Board.SnapshotEntry> stored = Combinators.combine(name(), number, name(), value())
                .as((title, n, symbol, value) -> new Board.SnapshotEntry("", title, n, Map.of(symbol, value)));
        return Combinators.combine(
                        unit.list().ofMaxSize(4).uniqueElements(Unit::number),
                        Combinators.combine(name(), name())
                                .as(Connection::new)
                                .list()
                                .ofMaxSize(4),
                        midi.list().ofMaxSize(3),
                        cv.list().ofMaxSize(3),
                        stored.list().ofMaxSize(3))
                .as(Written::new);
    }

    private static List<String> write(Written board) {
        BoardWriter out = new BoardWriter(null);
        for (Unit unit : board.units()) {
            out.add("urn:plugin#" + unit.number(), unit.number(), unit.name(), unit.active());
            unit.values().forEach(each -> out.setControl(unit.number(), each.symbol(), each.value()));
        }
        out.connect(board.connections());
        out.mapCv(board.cv());
        board.midi().forEach(each -> out.mapMidi(each.number(), each.symbol(), each.source(), each.min(), each.max()));
        out.setTransport(TEMPO);
        out.storeSnapshots(board.snapshots());
        return TextFile.lines(BoardWriter.textOf(out.lines()).getBytes(UTF_8));
    }

    @Property(seed = "4", tries = 300)
    void aBoardIsReadAsItWasWritten(@ForAll("boards") Written written) {
        Board board = BoardReader.read("board.txt", write(written), Path.of("/board"));
        Written read = new Written(
                board.plugins().stream().map(BoardPropertiesTest::unitOf).toList(),
                board.connections().stream()
                        .map(each -> new Connection(each.source(), each.destination()))
                        .toList(),
                board.mappings().stream().map(BoardPropertiesTest::mappingOf).toList(),
                board.cv(),
                board.snapshots());
        assertThat(read.toString().replaceAll("place=board.txt:\\d+", "place=")).isEqualTo(written.toString());
        assertThat(board.unread()).isEmpty();
        assertThat(board.tempo()).isEqualTo(TEMPO);
    }

    /** Applies a plugin's settings to a stand-in for its instance, which notes what is set. */
    private static Unit unitOf(Board.PluginEntry plugin) {
        assertThat(plugin.uri()).isEqualTo("urn:plugin#" + plugin.number());
        List<Value> values = new ArrayList<>();
        Controls controls = mock(
                Controls.class,
                call ->
                        new Control(
                                new Events(),
                                plugin.number(),
                                PortInfo.ofHost(
                                        call.getArgument(0),
                                        "",
                                        new PortInfo.Range(-Float.MAX_VALUE, Float.MAX_VALUE, 0, true))) {
                            @Override
                            public float get() {
                                return 0;
                            }

                            @Override
                            protected void store(float value) {
                                values.add(new Value(symbol(), value));
                            }
                        });
        Instance instance = mock(Instance.class, call -> controls);
        plugin.settings().forEach(setting -> setting.edit().accept(instance, List.of()));
        return new Unit(plugin.number(), plugin.displayName(), plugin.active(), values);
    }

    private static Mapping mappingOf(Board.ControlEntry entry) {
        List<MidiMapping> made = new ArrayList<>();
        MidiControl midi = mock(MidiControl.class);
        doAnswer(call -> made.add(call.getArgument(0))).when(midi).map(any());
        entry.edit().accept(mock(BoardParts.class, call -> midi), mock(Control.class));
        assertThat(made).hasSize(1);
        return new Mapping(
                entry.instance(),
                entry.symbol(),
                made.get(0).source(),
                made.get(0).min(),
                made.get(0).max());
    }
}

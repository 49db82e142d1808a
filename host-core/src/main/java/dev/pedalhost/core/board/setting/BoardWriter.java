package dev.pedalhost.core.board.setting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.mapping.midi.MidiControl;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.mapping.midi.MidiOptions;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.mapping.tempo.NoteValue;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.Controllers;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.RigCommands;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.TransportCommands;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes a board as commands, in paragraphs. */
public final class BoardWriter {
    private static final int VALUES_PER_LINE = 16;

    private final @Nullable Path stateFolder;
    private final List<String> lines = new ArrayList<>();
    private final Set<String> snapshots = new HashSet<>();
    private Map<Path, Path> copies = Map.of();
    private boolean paragraphDue;

    /**
     * Creates a writer. {@code stateFolder} is the folder of the plugins' state, as the commands are to name it, or
     * null if there is none.
     */
    public BoardWriter(@Nullable Path stateFolder) {
        this.stateFolder = stateFolder;
    }

    /** Returns the commands that rebuild the playing board. */
    public static List<String> linesOf(PlayingBoard board, @Nullable Path stateFolder) {
        return linesOf(board, stateFolder, Map.of());
    }

    /** Does the same for a folder that has copies of the snapshots' files, as for {@link #useCopies}. */
    public static List<String> linesOf(PlayingBoard board, @Nullable Path stateFolder, Map<Path, Path> copies) {
        BoardWriter out = new BoardWriter(stateFolder);
        out.useCopies(copies);
        for (BoardSetting setting : BoardSetting.values()) {
            setting.save(board, out);
        }
        out.paragraph();
        board.keptAtEnd().forEach(out::writeLine);
        return out.lines();
    }

    /** Returns the commands for the board's CV, MIDI and tempo mappings. */
    public static List<String> mappingsOf(PlayingBoard board) {
        BoardWriter out = new BoardWriter(null);
        List.of(
                        BoardSetting.CV_MAPPINGS,
                        BoardSetting.MIDI_MAPPINGS,
                        BoardSetting.MIDI_OPTIONS,
                        BoardSetting.TEMPO_SYNC)
                .forEach(setting -> setting.save(board, out));
        return out.lines();
    }

    /** Joins lines into the text of a file. Throws if it could not be read back. */
    public static String textOf(List<String> lines) {
        if (lines.stream().anyMatch(line -> line.contains("\n") || line.contains("\r"))) {
            throw HostException.refused("a name with a line break cannot be written into a script");
        }
        String text = String.join("\n", lines) + "\n";
        if (text.getBytes(UTF_8).length > Script.MAX_FILE_BYTES) {
            throw new HostException(
                    Reason.FULL,
                    "the board would be larger than the " + (Script.MAX_FILE_BYTES >> 20)
                            + " MiB that can be loaded; remove some snapshots");
        }
        return text;
    }

    /** Sets the paths, within the board's folder, by which it names the files of snapshots. */
    public void useCopies(Map<Path, Path> byOriginal) {
        copies = byOriginal;
    }

    public List<String> lines() {
        return List.copyOf(lines);
    }

    /** Puts an empty line before the next command. */
    public void paragraph() {
        paragraphDue = true;
    }

    public void write(Command command, Object... arguments) {
        writeLine(command.with(arguments));
    }

    void writeLine(String line) {
        if (paragraphDue) {
            lines.add("");
            paragraphDue = false;
        }
        lines.add(line);
    }

    /** Starts a new paragraph with the command that adds a plugin. */
    public void add(String uri, int number, String displayName, boolean active) {
        Command start = active ? PluginCommands.ADD : PluginCommands.PRELOAD;
        paragraph();
        if (displayName.isEmpty()) {
            write(start, uri, number);
        } else {
            write(start, uri, number, displayName);
        }
    }

    public void setControl(int number, String symbol, float value) {
        if (symbol.equals(Control.BYPASS)) {
            write(PluginCommands.BYPASS, number, value > 0.5f);
        } else {
            write(ControlCommands.PARAM_SET, number, symbol, value);
        }
    }

    /** Writes values that are skipped at loading if the plugin lacks their controls. */
    public void setOptionalControls(int number, Map<String, Float> values) {
        Map<String, Float> row = new LinkedHashMap<>();
        for (Iterator<Map.Entry<String, Float>> each = values.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<String, Float> value = each.next();
            row.put(value.getKey(), value.getValue());
            if (row.size() == VALUES_PER_LINE || !each.hasNext()) {
                writeLine(ControlCommands.PARAMS_FLUSH.withValues(number, 0, row));
                row.clear();
            }
        }
    }

    /** Writes the command that restores the plugins' state, if there is any. */
    public void loadState() {
        if (stateFolder != null) {
            paragraph();
            write(StateCommands.STATE_LOAD, stateFolder);
        }
    }

    public void connect(List<Connection> connections) {
        paragraph();
        connections.forEach(each -> write(ConnectionCommands.CONNECT, each.source(), each.destination()));
    }

    public void mapCv(List<Board.CvEntry> mappings) {
        paragraph();
        mappings.forEach(cv -> write(
                MappingCommands.CV_MAP,
                cv.instance(),
                cv.symbol(),
                cv.source(),
                cv.min(),
                cv.max(),
                cv.polarity().sign()));
    }

    public void mapMidi(int number, String symbol, MidiSource source, float min, float max) {
        Command map = source.note() ? MappingCommands.MIDI_MAP_NOTE : MappingCommands.MIDI_MAP;
        write(map, number, symbol, source.channel(), Controllers.write(source.number()), min, max);
    }

    /** Starts a new paragraph with the MIDI mappings of some controls. */
    public void mapMidi(MidiControl midi, Predicate<Control> which) {
        paragraph();
        for (MidiMapping each : midi.mappings()) {
            if (which.test(each.control())) {
                mapMidi(each.control().instance(), each.control().symbol(), each.source(), each.min(), each.max());
            }
        }
    }

    public void setMidiOptions(MidiControl midi, Predicate<Control> which) {
        midi.chosenOptions().keySet().stream()
                .filter(which)
                .sorted(Comparator.comparingInt(Control::instance).thenComparing(Control::symbol))
                .forEach(control -> setMidiOptions(control.instance(), control.symbol(), midi.optionsOf(control)));
    }

    private void setMidiOptions(int number, String symbol, MidiOptions options) {
        if (options.mode() != null) {
            write(MappingCommands.MIDI_MODE, number, symbol, options.mode());
        }
        if (options.smoothMillis() > 0) {
            write(MappingCommands.MIDI_SMOOTH, number, symbol, options.smoothMillis());
        }
        if (options.picksUp()) {
            write(MappingCommands.MIDI_PICKUP, number, symbol, true);
        }
        if (options.reversed()) {
            write(MappingCommands.MIDI_REVERSE, number, symbol, true);
        }
        if (options.list()) {
            write(MappingCommands.MIDI_LIST, number, symbol, true);
        }
    }

    /** Writes a control's tempo sync. {@code unit} is empty for the control's own. */
    public void syncTempo(int number, String symbol, NoteValue note, String unit) {
        if (unit.isEmpty()) {
            write(MappingCommands.TEMPO_SYNC, number, symbol, note.text());
        } else {
            write(MappingCommands.TEMPO_SYNC, number, symbol, note.text(), unit);
        }
    }

    public void setTunerInput(String port) {
        write(RigCommands.TUNER_INPUT, port);
    }

    public void setTransport(Transport.State state) {
        paragraph();
        write(TransportCommands.TRANSPORT, state.rolling(), state.beatsPerBar(), state.beatsPerMinute());
    }

    public void storeSnapshots(List<Board.SnapshotEntry> entries) {
        paragraph();
        for (Board.SnapshotEntry entry : entries) {
            writeLine(BoardCommands.SNAPSHOT_SET.withValues(entry.name(), entry.instance(), entry.values()));
            snapshots.add(entry.name());
        }
    }

    public void storeSnapshotProperties(List<Board.PropertyEntry> properties) {
        for (Board.PropertyEntry each : properties) {
            Object value = each.file() == null ? each.value() : copies.getOrDefault(each.file(), each.file());
            write(BoardCommands.SNAPSHOT_PATCH, each.name(), each.instance(), each.uri(), value);
            snapshots.add(each.name());
        }
    }

    /** Writes a snapshot's messages, if it is among those that have been written. */
    void setSnapshotMidi(String name, MidiMessages messages) {
        if (snapshots.contains(name)) {
            write(BoardCommands.SNAPSHOT_MIDI, name, messages.text());
        }
    }

    /** Writes which snapshot is the current one, if it is among those that have been written. */
    public void markSnapshot(String name) {
        if (snapshots.contains(name)) {
            write(BoardCommands.SNAPSHOT_MARK, name);
        }
    }
}

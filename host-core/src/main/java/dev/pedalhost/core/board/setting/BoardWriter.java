package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.TransportCommands;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a board as commands, in paragraphs. */
public final class BoardWriter {
    private final @Nullable Path stateFolder;
    private final List<String> lines = new ArrayList<>();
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
        BoardWriter out = new BoardWriter(stateFolder);
        for (BoardSetting setting : BoardSetting.values()) {
            setting.save(board, out);
        }
        return out.lines();
    }

    /** Joins lines into the text of a file. Throws if one of them holds a line break. */
    public static String textOf(List<String> lines) {
        if (lines.stream().anyMatch(line -> line.contains("\n") || line.contains("\r"))) {
            throw HostException.refused("a name with a line break cannot be written into a script");
        }
        return String.join("\n", lines) + "\n";
    }

    public List<String> lines() {
        return List.copyOf(lines);
    }

    /** Puts an empty line before the next command. */
    public void paragraph() {
        paragraphDue = true;
    }

    public void write(Command command, Object... arguments) {
        if (paragraphDue) {
            lines.add("");
            paragraphDue = false;
        }
        lines.add(command.with(arguments));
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
        if (!values.isEmpty()) {
            writeWithValues(ControlCommands.PARAMS_FLUSH, number, 0, values);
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
        write(map, number, symbol, source.channel(), source.number(), min, max);
    }

    public void setTransport(Transport.State state) {
        paragraph();
        write(TransportCommands.TRANSPORT, state.rolling(), state.beatsPerBar(), state.beatsPerMinute());
    }

    public void storeSnapshots(List<Board.SnapshotEntry> entries) {
        paragraph();
        entries.forEach(
                entry -> writeWithValues(BoardCommands.SNAPSHOT_SET, entry.name(), entry.instance(), entry.values()));
    }

    private void writeWithValues(Command command, Object first, Object second, Map<String, Float> values) {
        List<Object> arguments = new ArrayList<>(List.of(first, second, values.size()));
        values.forEach((symbol, value) -> arguments.addAll(List.of(symbol, value)));
        write(command, arguments.toArray());
    }
}

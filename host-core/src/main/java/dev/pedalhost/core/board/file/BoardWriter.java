package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Board.Setting;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.MonitorCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.TransportCommands;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a board out as commands. */
public final class BoardWriter {
    private final List<String> lines = new ArrayList<>();

    private BoardWriter() {}

    /** {@code state} is the folder that holds the plugins' state, as the commands are to name it; null if there is none. */
    public static List<String> linesOf(Board board, @Nullable Path state) {
        BoardWriter writer = new BoardWriter();
        board.units().forEach(writer::write);
        writer.paragraph(state == null ? Stream.of() : Stream.of(StateCommands.STATE_LOAD.with(state)));
        writer.writeRouting(board);
        return writer.lines;
    }

    public static String textOf(List<String> lines) {
        if (lines.stream().anyMatch(line -> line.contains("\n") || line.contains("\r"))) {
            throw HostException.refused("a name with a line break cannot be written into a script");
        }
        return String.join("\n", lines) + "\n";
    }

    private void write(Board.Unit unit) {
        int number = unit.number();
        Command start = unit.active() ? PluginCommands.ADD : PluginCommands.PRELOAD;
        lines.add("");
        lines.add(
                unit.displayName().isEmpty()
                        ? start.with(unit.uri(), number)
                        : start.with(unit.uri(), number, unit.displayName()));
        Map<String, Float> optional = new LinkedHashMap<>();
        for (Setting setting : unit.settings()) {
            if (setting instanceof Setting.Value value && !value.required()) {
                optional.put(value.symbol(), value.value());
            } else if (setting instanceof Setting.Value value) {
                boolean bypass = value.symbol().equals(Control.BYPASS);
                lines.add(
                        bypass
                                ? PluginCommands.BYPASS.with(number, value.value() > 0.5f)
                                : ControlCommands.PARAM_SET.with(number, value.symbol(), value.value()));
            } else if (setting instanceof Setting.Bypassing bypassing) {
                lines.add(PluginCommands.BYPASS_MODE.with(number, bypassing.mode()));
            } else if (setting instanceof Setting.Configured entry) {
                lines.add(StateCommands.CONFIGURE.with(number, entry.key(), entry.value()));
            } else if (setting instanceof Setting.Preset preset) {
                lines.add(StateCommands.PRESET_LOAD.with(number, preset.uri()));
            } else if (setting instanceof Setting.Monitored output) {
                lines.add(MonitorCommands.MONITOR_OUTPUT.with(number, output.symbol()));
            } else {
                throw new IllegalArgumentException(
                        "this ends up in the plugin's state, and is saved with that: " + setting);
            }
        }
        if (!optional.isEmpty()) {
            lines.add(withSettings(ControlCommands.PARAMS_FLUSH, number, 0, optional));
        }
    }

    private void writeRouting(Board board) {
        paragraph(
                board.links().stream().map(link -> ConnectionCommands.CONNECT.with(link.source(), link.destination())));
        paragraph(board.cv().stream()
                .map(cv -> MappingCommands.CV_MAP.with(
                        cv.instance(),
                        cv.symbol(),
                        cv.source(),
                        cv.min(),
                        cv.max(),
                        cv.polarity().sign())));
        paragraph(Stream.concat(
                board.midi().stream()
                        .map(midi -> (midi.source().note() ? MappingCommands.MIDI_MAP_NOTE : MappingCommands.MIDI_MAP)
                                .with(
                                        midi.instance(),
                                        midi.symbol(),
                                        midi.source().channel(),
                                        midi.source().number(),
                                        midi.min(),
                                        midi.max())),
                board.modes().stream()
                        .map(mode -> MappingCommands.MIDI_MODE.with(mode.instance(), mode.symbol(), mode.mode()))));
        paragraph(Stream.ofNullable(board.tempo())
                .map(tempo ->
                        TransportCommands.TRANSPORT.with(tempo.starts(), tempo.beatsPerBar(), tempo.beatsPerMinute())));
        paragraph(board.snapshots().stream()
                .map(part -> withSettings(BoardCommands.SNAPSHOT_SET, part.name(), part.instance(), part.values())));
    }

    private static String withSettings(Command command, Object first, Object second, Map<String, Float> values) {
        List<Object> arguments = new ArrayList<>(List.of(first, second, values.size()));
        values.forEach((symbol, value) -> arguments.addAll(List.of(symbol, value)));
        return command.with(arguments.toArray());
    }

    private void paragraph(Stream<String> commands) {
        List<String> all = commands.toList();
        if (!all.isEmpty()) {
            lines.add("");
            lines.addAll(all);
        }
    }
}

package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.transport.Sync;
import dev.pedalhost.protocol.MonitorCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.TransportCommands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes the commands that rebuild the present state of a host: its board, its tools, and what is being monitored. */
final class ScriptWriter {
    private final Host host;
    private final List<String> lines = new ArrayList<>();

    ScriptWriter(Host host) {
        this.host = host;
    }

    void save(Path file) {
        host.boards().read(true, board -> write(file, board));
    }

    private Path write(Path file, PlayingBoard board) {
        Path state = host.states().exists() ? Path.of(file.toAbsolutePath().normalize() + ".state") : null;
        lines.add(PluginCommands.REMOVE.with(-1));
        host.catalogue().addedBundles().forEach(bundle -> lines.add(PluginCommands.BUNDLE_ADD.with(bundle)));
        board.instances().stream()
                .filter(instance -> instance.number() >= Rack.FIRST_TOOL)
                .forEach(tool -> lines.add(PluginCommands.REMOVE.with(tool.number())));
        lines.addAll(BoardWriter.linesOf(board, state));
        BoardWriter rig = new BoardWriter(null);
        host.rig().writeValues(rig);
        lines.addAll(rig.lines());
        addMonitorAndClockCommands();
        List<HostException> unsaved = new ArrayList<>();
        try {
            AtomicFiles.replace(file, draft -> {
                Files.writeString(draft, BoardWriter.textOf(lines));
                if (state != null) {
                    unsaved.addAll(host.states().saveEach(state));
                }
            });
        } catch (IOException e) {
            throw HostException.cannot("write " + file, e);
        }
        // A plugin that fails to save is reported only now, so that it does not cost the rest of the script.
        if (!unsaved.isEmpty()) {
            throw unsaved.get(0);
        }
        return file;
    }

    private void addMonitorAndClockCommands() {
        for (int channel = 0; channel < MidiSource.CHANNELS; channel++) {
            if (host.midi().monitorsPrograms(channel)) {
                lines.add(MonitorCommands.MONITOR_MIDI_PROGRAM.with(channel, true));
            }
            if (host.midi().monitorsControllers(channel)) {
                lines.add(MonitorCommands.MONITOR_MIDI_CONTROL.with(channel, true));
            }
        }
        host.levels().watched().forEach(port -> lines.add(MonitorCommands.MONITOR_AUDIO_LEVELS.with(port, true)));
        if (host.transport().sync() != Sync.NONE) {
            lines.add(TransportCommands.TRANSPORT_SYNC.with(host.transport().sync()));
        }
        if (host.transport().sendsClock()) {
            lines.add(TransportCommands.MIDI_CLOCK_OUT.with(true));
        }
    }
}

package dev.pedalhost.core.board.importer;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.setting.BoardReader;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.ladspa.DssiProgram;
import dev.pedalhost.core.plugin.ladspa.LadspaFormat;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.protocol.StateCommands;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a board of what ghostess would play. The plugins must be installed, since ghostess knows their ports by number.
 */
public final class GhostessBoard {
    private static final int ANY_SAMPLE_RATE = 48_000;

    private final GhostessLine line;
    private final LadspaFormat format;

    public GhostessBoard(GhostessLine line) {
        this.line = line;
        format = new LadspaFormat(PluginPaths.USUAL, line.searchPath, unused -> {});
    }

    /** Saves the board into a folder, connected for a stereo sound card. */
    public void saveInto(Path folder) {
        List<String> lines = linesFor(List.of("system:playback_1", "system:playback_2"));
        new BoardFolder(folder).write(draft -> lines);
    }

    /** Returns the board for a sound card with these outputs. */
    public Board playingOn(List<String> playback) {
        return BoardReader.read("ghostess", linesFor(playback), Path.of(""));
    }

    /**
     * Returns the board's commands. As in ghostess, audio outputs go to the playback ports in turn, and audio inputs
     * stay unconnected.
     */
    private List<String> linesFor(List<String> playback) {
        BoardWriter out = new BoardWriter(null);
        List<Connection> connections = new ArrayList<>();
        int number = 0;
        int outputs = 0;
        for (GhostessLine.Synth synth : line.synths) {
            PluginInfo plugin = requireNonNull(format.describe(format.nameOfEither(synth.library()), ANY_SAMPLE_RATE));
            out.add(plugin.uri(), number, synth.comment(), true);
            writeSettings(out, number, synth, plugin);
            for (PortInfo port : plugin.streams()) {
                String name = Engine.portOf(number, port.symbol());
                if (port.type() == PortType.MIDI) {
                    connections.add(new Connection(Patchbay.MIDI_THRU, name));
                } else if (!port.input() && line.connects && !playback.isEmpty()) {
                    connections.add(new Connection(name, playback.get(outputs++ % playback.size())));
                }
            }
            number++;
        }
        out.connect(connections);
        return out.lines();
    }

    private void writeSettings(BoardWriter out, int number, GhostessLine.Synth synth, PluginInfo plugin) {
        if (!line.projectDirectory.isEmpty() && plugin.has(PluginInfo.Trait.CONFIGURATION)) {
            out.write(
                    StateCommands.CONFIGURE,
                    number,
                    LadspaFormat.PROJECT_DIRECTORY,
                    Path.of(line.projectDirectory.replace('\0', ' ')).toAbsolutePath());
        }
        synth.configuration().forEach((key, value) -> out.write(StateCommands.CONFIGURE, number, key, value));
        // ghostess saves program 0 of bank 0 even for a plugin that has no programs yet, so that program is not
        // selected here. A plugin that has it starts with it anyway.
        if (synth.program() != null
                && (!synth.program().equals(new DssiProgram(0, 0))
                        || !synth.configuration().isEmpty())) {
            out.write(StateCommands.PRESET_LOAD, number, synth.program().uri());
        }
        synth.values().forEach((index, value) -> {
            PortInfo port = index < plugin.ports().size() ? plugin.ports().get(index) : null;
            if (port == null || port.type() != PortType.CONTROL || !port.input()) {
                throw HostException.refused("port " + index + " of " + plugin.uri() + " is no input control");
            }
            out.setControl(number, port.symbol(), value);
        });
        if (plugin.takesMidi()) {
            out.setControl(number, Control.CHANNEL, synth.channel());
        }
    }
}

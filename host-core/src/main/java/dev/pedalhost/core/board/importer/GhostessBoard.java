package dev.pedalhost.core.board.importer;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.file.BoardWriter;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.ladspa.DssiProgram;
import dev.pedalhost.core.plugin.ladspa.LadspaFormat;
import dev.pedalhost.core.rack.Control;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes a board of what ghostess would play. The plugins must be installed, since ghostess knows their ports by number. */
public final class GhostessBoard {
    private static final int ANY_SAMPLE_RATE = 48_000;

    private final GhostessLine line;
    private final LadspaFormat format;

    public GhostessBoard(GhostessLine line) {
        this.line = line;
        format = new LadspaFormat(line.searchPath, unused -> {});
    }

    /** Saves it for a stereo sound card. */
    public void saveInto(Path folder) {
        Board board = playingOn(List.of("system:playback_1", "system:playback_2"));
        new BoardFolder(folder).write(draft -> BoardWriter.linesOf(board, null));
    }

    /** As in ghostess, audio outputs go to these ports in turn, and audio inputs are left alone. */
    public Board playingOn(List<String> playback) {
        List<Board.Unit> units = new ArrayList<>();
        List<Board.Link> links = new ArrayList<>();
        int outputs = 0;
        for (GhostessLine.Synth synth : line.synths) {
            PluginInfo plugin = requireNonNull(format.describe(format.nameOfEither(synth.library()), ANY_SAMPLE_RATE));
            int number = units.size();
            units.add(new Board.Unit("", number, plugin.uri(), synth.comment(), true, settingsOf(synth, plugin)));
            for (PortInfo port : plugin.streams()) {
                String name = Engine.portOf(number, port.symbol());
                if (port.type() == PortType.MIDI) {
                    links.add(new Board.Link("", Patchbay.MIDI_THRU, name));
                } else if (!port.input() && line.connects && !playback.isEmpty()) {
                    links.add(new Board.Link("", name, playback.get(outputs++ % playback.size())));
                }
            }
        }
        return new Board(units, links, List.of(), List.of(), List.of(), null, List.of());
    }

    private List<Board.Setting> settingsOf(GhostessLine.Synth synth, PluginInfo plugin) {
        List<Board.Setting> settings = new ArrayList<>();
        if (!line.projectDirectory.isEmpty() && plugin.has(PluginInfo.Trait.CONFIGURATION)) {
            settings.add(new Board.Setting.Configured(
                    "",
                    LadspaFormat.PROJECT_DIRECTORY,
                    Path.of(line.projectDirectory.replace('\0', ' '))
                            .toAbsolutePath()
                            .toString()));
        }
        synth.configuration().forEach((key, value) -> settings.add(new Board.Setting.Configured("", key, value)));
        // ghostess saves program 0 of bank 0 even for a plugin that has none yet; one that has it starts there anyway.
        if (synth.program() != null
                && (!synth.program().equals(new DssiProgram(0, 0))
                        || !synth.configuration().isEmpty())) {
            settings.add(new Board.Setting.Preset("", synth.program().uri()));
        }
        synth.values().forEach((index, value) -> {
            PortInfo port = index < plugin.ports().size() ? plugin.ports().get(index) : null;
            if (port == null || port.type() != PortType.CONTROL || !port.input()) {
                throw HostException.refused("port " + index + " of " + plugin.uri() + " is no input control");
            }
            settings.add(new Board.Setting.Value("", port.symbol(), value, true));
        });
        if (plugin.takesMidi()) {
            settings.add(new Board.Setting.Value("", Control.CHANNEL, synth.channel(), true));
        }
        return settings;
    }
}

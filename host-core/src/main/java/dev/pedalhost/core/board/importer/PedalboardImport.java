package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.lv2.PedalboardGraph;
import dev.pedalhost.core.rack.Control;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Converts a mod-ui pedalboard. It needs no JACK and starts no plugin, but reads the ranges and presets of those that
 * are installed.
 */
public final class PedalboardImport {
    private final Path bundle;
    private final PluginPaths paths;
    private final Consumer<String> report;

    /**
     * Creates an import of a bundle. Once the board is written, {@code report} receives a line for each thing that
     * could not be converted as it was.
     */
    public PedalboardImport(Path bundle, PluginPaths paths, Consumer<String> report) {
        this.bundle = bundle;
        this.paths = paths;
        this.report = report;
    }

    public void into(Path target) {
        Set<String> notes = new LinkedHashSet<>();
        try (PedalboardGraph graph = new PedalboardGraph(bundle);
                InstalledPlugins installed = new InstalledPlugins(paths)) {
            convert(graph, installed, target, notes::add);
        }
        notes.forEach(report);
    }

    private void convert(PedalboardGraph graph, InstalledPlugins installed, Path target, Consumer<String> notes) {
        PedalboardBlocks blocks = new PedalboardBlocks(graph.blocks(), installed, notes);
        PedalboardControls controls = new PedalboardControls(graph.values(), blocks, notes);
        PedalboardPorts ports = new PedalboardPorts(graph.midiPortTitles(), blocks, notes);
        List<Connection> connections = ports.connectionsOf(graph.arcs());
        PedalboardAddressings addressings = new PedalboardAddressings(blocks, ports, notes);
        List<Board.CvEntry> cv = addressings.read(bundle);
        PedalboardPresets presets = new PedalboardPresets(installed, notes);
        PedalboardSnapshots snapshots = new PedalboardSnapshots(bundle, blocks, presets, controls.transport(), notes);
        snapshots.read();
        PedalboardState state = new PedalboardState(bundle, notes);
        new BoardFolder(target).write(draft -> {
            BoardWriter out = new BoardWriter(blocks.all().stream().anyMatch(state::has) ? Path.of(".") : null);
            for (ImportedBlock block : blocks.all()) {
                boolean hasState = state.copy(block, draft);
                out.add(block.uri(), block.number(), block.name(), true);
                presets.writeFor(block, hasState, out);
                writeValues(block, out);
            }
            out.loadState();
            out.connect(connections);
            out.mapCv(cv);
            controls.writeMappings(out);
            out.setTransport(controls.transport());
            addressings.writeTempoSyncs(out);
            snapshots.write(out, draft);
            return out.lines();
        });
        blocks.noteAbsentPlugins();
    }

    private static void writeValues(ImportedBlock block, BoardWriter out) {
        Map<String, Float> values = new LinkedHashMap<>(block.values());
        Float bypass = values.remove(Control.BYPASS);
        if (bypass != null && bypass > 0.5f) {
            out.setControl(block.number(), Control.BYPASS, 1);
        }
        // The values are optional, because the plugin may be of another version than on the device.
        out.setOptionalControls(block.number(), values);
    }
}

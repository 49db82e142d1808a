package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.lv2.PedalboardGraph;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The blocks of a mod-ui pedalboard, each with its instance number. */
final class PedalboardBlocks {
    private final Map<String, ImportedBlock> byName = new LinkedHashMap<>();
    private final InstalledPlugins installed;
    private final Consumer<String> notes;

    PedalboardBlocks(List<PedalboardGraph.Block> found, InstalledPlugins installed, Consumer<String> notes) {
        this.installed = installed;
        this.notes = notes;
        List<PedalboardGraph.Block> sorted = found.stream()
                .sorted(Comparator.comparing(PedalboardGraph.Block::number).thenComparing(PedalboardGraph.Block::name))
                .toList();
        Set<Integer> used = new HashSet<>();
        List<PedalboardGraph.Block> unnumbered = new ArrayList<>();
        for (PedalboardGraph.Block block : sorted) {
            if (block.number() >= 0 && block.number() < Rack.FIRST_TOOL && used.add((int) block.number())) {
                add(block, (int) block.number());
            } else {
                unnumbered.add(block);
            }
        }
        int free = 0;
        for (PedalboardGraph.Block block : unnumbered) {
            while (!used.add(free)) {
                free++;
            }
            add(block, free);
        }
    }

    private void add(PedalboardGraph.Block block, int number) {
        if (block.plugin().isEmpty()) {
            throw HostException.refused("the pedalboard does not say which plugin " + block.name() + " is");
        }
        byName.put(
                block.name(),
                new ImportedBlock(
                        block.name(),
                        block.plugin(),
                        number,
                        block.number() >= 0 ? (int) block.number() : number,
                        block.preset(),
                        installed.describe(block.plugin()),
                        new LinkedHashMap<>(Map.of(Control.BYPASS, block.enabled() ? 0f : 1f))));
    }

    Collection<ImportedBlock> all() {
        return byName.values();
    }

    /** Finds a block by its name, which mod-ui's JSON files may put after {@code /graph/}. */
    @Nullable
    ImportedBlock named(String name) {
        return byName.get(name.replaceFirst("^/graph/", ""));
    }

    /** Finds the block of a port such as {@code delay/feedback}. */
    @Nullable
    ImportedBlock ownerOf(String port) {
        return byName.get(port.substring(0, Math.max(0, port.lastIndexOf('/'))));
    }

    static String symbolOf(String port) {
        return port.substring(port.lastIndexOf('/') + 1);
    }

    /** Names each plugin that cannot be used on this machine, with its blocks. */
    void noteAbsentPlugins() {
        Map<String, List<String>> absent = new TreeMap<>();
        for (ImportedBlock block : all()) {
            if (block.plugin() == null) {
                absent.computeIfAbsent(block.uri(), uri -> new ArrayList<>()).add(block.name());
            }
        }
        absent.forEach((uri, names) -> notes.accept(installed.whyAbsent(uri) + " (" + String.join(", ", names) + ")"));
        if (!absent.isEmpty()) {
            notes.accept("until " + (absent.size() == 1 ? "that plugin is" : "those " + absent.size() + " plugins are")
                    + " installed, play the rest with --partial or 'board_load FOLDER partial'");
        }
    }
}

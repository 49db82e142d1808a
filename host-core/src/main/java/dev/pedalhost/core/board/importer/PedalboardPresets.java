package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.plugin.lv2.PresetLibrary;
import dev.pedalhost.protocol.StateCommands;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the presets that blocks and snapshots name. mod-ui loads the preset first and the saved control values after
 * it, so a preset adds only the plugin's state, and the controls that were not saved.
 */
final class PedalboardPresets {
    private final InstalledPlugins installed;
    private final Consumer<String> notes;

    PedalboardPresets(InstalledPlugins installed, Consumer<String> notes) {
        this.installed = installed;
        this.notes = notes;
    }

    /**
     * Adds the values of a block's preset to those that it lacks, and writes the command that loads the preset if its
     * state may be needed. State that the pedalboard has saved takes the place of the preset's.
     */
    void writeFor(ImportedBlock block, boolean hasSavedState, BoardWriter out) {
        if (block.preset().isEmpty()) {
            return;
        }

        PresetLibrary.Preset preset = find(block, block.preset());
        if (preset != null) {
            preset.values().forEach(block.values()::putIfAbsent);
            if (preset.hasState() && !hasSavedState) {
                out.write(StateCommands.PRESET_LOAD, block.number(), preset.uri());
                notes.accept("the board loads " + block.name() + "'s state from the preset " + preset.uri()
                        + "; save it once to make it independent of that");
            }
        } else {
            notes.accept("left out: the preset " + block.preset() + " of " + block.name()
                    + ", which is not installed; the saved control values"
                    + (hasSavedState
                            ? " and state are kept"
                            : " are kept, and importing again once it is there adds any plugin state"));
        }
    }

    /**
     * Adds the values of a snapshot's preset to those that the snapshot lacks. Returns what is left out, or null if
     * nothing is. The block's own preset is left to {@link #writeFor}.
     */
    @Nullable
    String addToSnapshot(ImportedBlock block, String uri, Map<String, Float> values) {
        PresetLibrary.Preset preset = uri.isEmpty() ? null : find(block, uri);
        if (preset != null) {
            preset.values().forEach(values::putIfAbsent);
        }
        if (uri.isEmpty() || uri.equals(block.preset()) || (preset != null && !preset.hasState())) {
            return null;
        }
        return preset == null
                ? "the preset " + uri + " of " + block.name() + " (not installed; the saved control values are kept)"
                : "the plugin state of " + block.name() + "'s preset " + uri + " (its control values are kept)";
    }

    private PresetLibrary.@Nullable Preset find(ImportedBlock block, String uri) {
        return block.plugin() == null ? null : installed.preset(block.uri(), uri);
    }
}

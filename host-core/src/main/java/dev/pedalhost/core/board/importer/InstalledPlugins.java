package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.lv2.Lv2Format;
import dev.pedalhost.core.plugin.lv2.PresetLibrary;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers an import's questions about the LV2 plugins and presets on this machine. */
final class InstalledPlugins implements AutoCloseable {
    /** The rate of MOD's devices, for the ranges that depend on it. */
    private static final int SAMPLE_RATE = 48_000;

    private final Lv2Format format;
    private final PresetLibrary presets;
    private final Map<String, String> unreadable = new HashMap<>();

    InstalledPlugins(PluginPaths paths) {
        // Broken bundles are not reported: those that matter show as plugins that are not installed.
        format = new Lv2Format(paths, warning -> {});
        presets = new PresetLibrary(paths);
    }

    /** Returns null if the plugin is not installed, or cannot be read. */
    @Nullable
    PluginInfo describe(String uri) {
        try {
            return format.describe(uri, SAMPLE_RATE);
        } catch (HostException e) {
            unreadable.put(uri, e.explanation());
            return null;
        }
    }

    /** Says why {@link #describe} has returned null. */
    String whyAbsent(String uri) {
        return unreadable.getOrDefault(uri, "not installed: " + uri);
    }

    /**
     * Finds a preset of an installed plugin, or returns null. A user's preset is named by its path on the device, so it
     * is also looked for by the names of its bundle and file.
     */
    PresetLibrary.@Nullable Preset preset(String plugin, String uri) {
        PresetLibrary.Preset exact = presets.read(plugin, uri);
        Path tail = bundleAndFile(uri);
        if (exact != null || tail == null) {
            return exact;
        }
        return format.presets(plugin).stream()
                .filter(each -> tail.equals(bundleAndFile(each.uri())))
                .findFirst()
                .map(moved -> presets.read(plugin, moved.uri()))
                .orElse(null);
    }

    private static @Nullable Path bundleAndFile(String uri) {
        Path file = FileUris.fileOf(uri);
        return file == null || file.getNameCount() < 2
                ? null
                : file.subpath(file.getNameCount() - 2, file.getNameCount());
    }

    @Override
    public void close() {
        presets.close();
        format.close();
    }
}

package dev.pedalhost.core.plugin;

import java.nio.file.Path;
import java.util.Map;

/** Presets, which hold control values and state together. */
public interface PresetExtension extends Plugin.Extension {
    Plugin.State readPreset(String uri);

    void savePreset(String label, Path folder, String file, Map<String, Float> values);
}

package dev.pedalhost.core;

import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.clap.ClapFormat;
import dev.pedalhost.core.plugin.ladspa.LadspaFormat;
import dev.pedalhost.core.plugin.lv2.Lv2Format;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The plugin formats that the host has. A new format is listed here, and nowhere else in the core. */
public final class Formats {
    /** The names under which {@link PluginPaths} keeps the formats' folders. */
    public static final List<String> NAMES = List.of("LV2", "LADSPA", "DSSI", "CLAP");

    private Formats() {}

    /** Opens all formats, in the order in which they are asked for a plugin. The caller closes them. */
    public static List<Format> openAll(PluginPaths paths, Consumer<String> warnings) {
        return List.of(
                new Lv2Format(paths, warnings),
                new LadspaFormat(paths, List.of(), warnings),
                new ClapFormat(paths, false, warnings));
    }

    /**
     * Opens all formats for a process that is to run one plugin. They read no bundle until one is added, and load
     * libraries without trying them in yet another process.
     */
    static List<Format> openForOnePlugin(PluginPaths paths, Consumer<String> warnings) {
        return List.of(
                new Lv2Format(new PluginPaths(Map.of("LV2", List.of())), warnings),
                LadspaFormat.trusting(paths, warnings),
                new ClapFormat(paths, true, warnings));
    }
}

package dev.pedalhost.core.plugin;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The folders that are searched for each format's plugins.
 *
 * @param chosen folders by format name, such as {@code LV2}; any other format uses its variable or the usual places
 */
public record PluginPaths(Map<String, List<Path>> chosen) {
    public static final PluginPaths USUAL = new PluginPaths(Map.of());

    public PluginPaths {
        chosen = Map.copyOf(chosen);
    }

    /** Returns the name of the environment variable that lists a format's folders. */
    public static String variableOf(String format) {
        return format + "_PATH";
    }

    public List<Path> of(String format) {
        List<Path> folders = chosen.get(format);
        return folders != null ? folders : SearchPath.of(variableOf(format), format.toLowerCase(Locale.ROOT));
    }
}

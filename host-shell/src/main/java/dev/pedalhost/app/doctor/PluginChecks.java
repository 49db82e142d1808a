package dev.pedalhost.app.doctor;

import dev.pedalhost.core.Formats;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.PluginPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Checks the plugin search paths, and reports the broken plugins in them. */
public final class PluginChecks {
    private PluginChecks() {}

    public static List<Finding> all() {
        List<Finding> findings = new ArrayList<>();
        Set<String> broken = new LinkedHashSet<>();
        for (String name : Formats.NAMES) {
            findings.add(searchPath(name));
        }
        try {
            int count = countUsable(broken::add);
            findings.add(new Finding(
                    "Plugins",
                    count + " found",
                    count > 0 ? "" : "Install some (on Debian: mda-lv2), or set LV2_PATH."));
        } catch (UnsatisfiedLinkError e) {
            findings.add(new Finding("Plugins", "they cannot be read", String.valueOf(e.getMessage())));
        }
        broken.forEach(problem -> findings.add(
                new Finding("Broken", problem, "Install it again or update it, or move it out of the search path.")));
        return findings;
    }

    private static int countUsable(Consumer<String> problems) {
        int count = 0;
        for (Format format : Formats.openAll(PluginPaths.USUAL, problems)) {
            try (format) {
                count += format.countUsable(problems);
            }
        }
        return count;
    }

    /**
     * Checks that the folders of a format's search path can be read. A missing folder is a problem only if the user
     * named it, because most of the default folders do not exist.
     */
    private static Finding searchPath(String format) {
        String variable = PluginPaths.variableOf(format);
        List<Path> folders = PluginPaths.USUAL.of(format);
        List<String> usable = folders.stream()
                .filter(folder -> Files.isDirectory(folder) && Files.isReadable(folder))
                .map(Path::toString)
                .toList();
        List<String> wrong = folders.stream()
                .filter(folder -> System.getenv(variable) != null || Files.exists(folder))
                .map(Path::toString)
                .filter(folder -> !usable.contains(folder))
                .toList();
        return wrong.isEmpty()
                ? Finding.fine(variable, usable.isEmpty() ? "no folder" : String.join(":", usable))
                : new Finding(
                        variable,
                        "cannot read " + String.join(", ", wrong),
                        "Correct the variable, or make the folder readable.");
    }
}

package dev.pedalhost.app.doctor;

import dev.pedalhost.core.plugin.SearchPath;
import dev.pedalhost.core.plugin.ladspa.LadspaFormat;
import dev.pedalhost.core.plugin.lv2.Lv2Format;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The search paths, and what is broken in them. */
public final class PluginChecks {
    private PluginChecks() {}

    public static List<Finding> all() {
        List<Finding> findings = new ArrayList<>();
        Set<String> broken = new LinkedHashSet<>();
        for (String name : List.of("LV2", "LADSPA", "DSSI")) {
            findings.add(searchPath(name));
        }
        try (Lv2Format lv2 = new Lv2Format(List.of(), broken::add);
                LadspaFormat older = new LadspaFormat(List.of(), broken::add)) {
            long count = lv2.countUsable(broken::add)
                    + older.summarise("").values().stream()
                            .mapToLong(List::size)
                            .sum();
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

    /** Of the usual places most do not exist, but one that the user has named should. */
    private static Finding searchPath(String format) {
        String variable = format + "_PATH";
        List<Path> folders = SearchPath.of(variable, format.toLowerCase(Locale.ROOT));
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

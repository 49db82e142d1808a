package dev.pedalhost.core.plugin.ladspa;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.plugin.SearchPath;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks up a plugin's category in the RDF files that come with some LADSPA collections. */
final class Categories {
    private static final Pattern ENTRY = Pattern.compile(
            "<ladspa:(\\w*)Plugin\\s+rdf:about=\"&ladspa;(\\d{1,18})\">(?:\\s*<rdf:type\\s+rdf:resource=\"&ladspa;(\\w+)Plugin\")?");

    private final Map<Long, String> byId = new HashMap<>();

    Categories() {
        for (Path folder : SearchPath.split(Objects.requireNonNullElse(
                System.getenv("LADSPA_RDF_PATH"), "/usr/share/ladspa/rdf:/usr/local/share/ladspa/rdf"))) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.rdf")) {
                for (Path file : files) {
                    read(new String(Files.readAllBytes(file), UTF_8));
                }
            } catch (IOException noneHere) {
                // The folder is missing or unreadable, so its plugins get no category.
            }
        }
    }

    private void read(String rdf) {
        for (Matcher entry = ENTRY.matcher(rdf); entry.find(); ) {
            byId.putIfAbsent(Long.valueOf(entry.group(2)), Objects.requireNonNullElse(entry.group(3), entry.group(1)));
        }
    }

    String of(long id, boolean synth) {
        return synth ? "Instrument" : byId.getOrDefault(id, "");
    }
}

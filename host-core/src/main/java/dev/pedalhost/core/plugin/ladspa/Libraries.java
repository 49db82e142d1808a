package dev.pedalhost.core.plugin.ladspa;

import dev.pedalhost.core.plugin.PluginPaths;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds LADSPA and DSSI libraries, and makes the URIs of their plugins. */
final class Libraries {
    private static final String SUFFIX = ".so";

    private final PluginPaths paths;
    private final List<Path> further;

    /**
     * Creates the finder. The {@code further} folders are searched before the usual ones, and a library that is found
     * there is named by its path.
     */
    Libraries(PluginPaths paths, List<Path> further) {
        this.paths = paths;
        this.further = further;
    }

    private List<Path> foldersOf(LadspaKind kind) {
        List<Path> folders = new ArrayList<>(paths.of(kind.name()));
        if (kind == LadspaKind.DSSI) {
            folders.addAll(paths.of(LadspaKind.LADSPA.name()));
        }
        return folders;
    }

    /** Returns the libraries in one format's own folders, by name. */
    Map<String, Path> listOf(LadspaKind kind) {
        Map<String, Path> found = new TreeMap<>();
        for (Path folder : paths.of(kind.name())) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*" + SUFFIX)) {
                files.forEach(file -> found.putIfAbsent(
                        shortNameOf(file), file.toAbsolutePath().normalize()));
            } catch (IOException noneHere) {
                // The folder is skipped, since most of the usual ones do not exist.
            }
        }
        return found;
    }

    static String shortNameOf(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(SUFFIX) ? name.substring(0, name.length() - SUFFIX.length()) : name;
    }

    /**
     * Finds a library by its absolute path or its bare name, with or without the suffix. Returns null if there is none.
     */
    @Nullable
    Path find(LadspaKind kind, String name) {
        Path found = findIn(further, name);
        return found != null ? found : findIn(foldersOf(kind), name);
    }

    private static @Nullable Path findIn(List<Path> folders, String name) {
        if (name.isEmpty() || name.indexOf(0) >= 0 || (name.contains("/") && !name.startsWith("/"))) {
            return null;
        }
        return (name.startsWith("/") ? List.of(Path.of("/")) : folders)
                .stream()
                        .flatMap(folder -> Stream.of(folder.resolve(name + SUFFIX), folder.resolve(name)))
                        .filter(Files::isRegularFile)
                        .map(file -> file.toAbsolutePath().normalize())
                        .findFirst()
                        .orElse(null);
    }

    /**
     * Returns a plugin's URI. It has the library's bare name if that finds the same file, so that a board opens on
     * machines that keep the library elsewhere.
     */
    String uriOf(LadspaKind kind, Path file, String label) {
        String name = shortNameOf(file);
        boolean plain = !name.contains(":") && file.equals(findIn(foldersOf(kind), name));
        return kind.scheme() + ":" + (plain ? name : file) + ":" + label;
    }
}

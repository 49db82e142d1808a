package dev.pedalhost.core.plugin.clap;

import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.SearchPath;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds the files of CLAP libraries. */
final class ClapFolders {
    static final String SUFFIX = ".clap";

    private static final int MAX_DEPTH = 6;

    private ClapFolders() {}

    /**
     * Returns the libraries of each name, in the order of the search. CLAP_PATH comes before the usual folders and not in
     * their place, as CLAP asks. An empty one means no folder, as for the other formats.
     */
    static Map<String, List<Path>> librariesIn(PluginPaths paths) {
        List<Path> folders = new ArrayList<>(paths.of("CLAP"));
        if (!paths.chosen().containsKey("CLAP") && !folders.isEmpty()) {
            folders.addAll(SearchPath.usual("clap"));
        }
        Set<Path> files = new LinkedHashSet<>();
        folders.stream().distinct().forEach(folder -> files.addAll(filesBelow(folder)));
        Map<String, List<Path>> found = new TreeMap<>();
        files.forEach(file ->
                found.computeIfAbsent(nameOf(file), name -> new ArrayList<>()).add(file));
        return found;
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.clap$", "");
    }

    private static Set<Path> filesBelow(Path folder) {
        Set<Path> files = new TreeSet<>();
        try {
            Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), MAX_DEPTH, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    if (attributes.isRegularFile() && file.toString().endsWith(SUFFIX)) {
                        files.add(file.toAbsolutePath().normalize());
                    }
                    return FileVisitResult.CONTINUE;
                }

                /** Skips a folder that is absent or unreadable, or a loop of links. */
                @Override
                public FileVisitResult visitFileFailed(Path file, IOException cause) {
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException brokenOff) {
            // What has been found so far still counts.
        }
        return files;
    }
}

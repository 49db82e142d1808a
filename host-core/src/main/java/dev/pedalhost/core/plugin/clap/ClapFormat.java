package dev.pedalhost.core.plugin.clap;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PluginPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The format of the plugins {@code clap:LIBRARY[:ID]}. A library is loaded here only when one of its plugins runs here. */
public final class ClapFormat implements Format {
    private static final String SCHEME = "clap:";

    private record Located(Path file, String id) {}

    /** A library as it is until it is replaced. */
    private record Version(Path file, long changed) {
        static Version of(Path file) {
            return new Version(file, file.toFile().lastModified());
        }
    }

    private final PluginPaths paths;
    private final boolean trusting;
    private final Consumer<String> warnings;

    private final Map<Version, List<ClapLibrary.Entry>> entries = new ConcurrentHashMap<>();

    /** The layouts that have been read, by the id that was asked for and by the plugin's own. Control thread only. */
    private final Map<Version, Map<String, Layout>> layouts = new HashMap<>();

    /** A {@code trusting} format is for a process that may die of a plugin, and describes plugins without another. */
    public ClapFormat(PluginPaths paths, boolean trusting, Consumer<String> warnings) {
        this.paths = paths;
        this.trusting = trusting;
        this.warnings = warnings;
    }

    /** Returns the plugins in each library, and scans those that are new or have changed. A broken one has none. */
    private Map<Path, List<ClapLibrary.Entry>> entriesOf(List<Path> files, Consumer<String> problems) {
        Map<Path, Version> versions = new LinkedHashMap<>();
        files.forEach(file -> versions.put(file, Version.of(file)));
        List<Path> unknown = files.stream()
                .filter(file -> !entries.containsKey(versions.get(file)))
                .toList();
        Map<Path, List<ClapLibrary.Entry>> found = ClapScanner.list(unknown, problems);
        versions.forEach((file, version) ->
                found.put(file, entries.computeIfAbsent(version, scanned -> found.getOrDefault(file, List.of()))));
        return found;
    }

    /** Returns the first of the libraries of one name that has a plugin, or else the first of all. */
    private Path choose(List<Path> files, String id) {
        if (files.size() == 1 || id.isEmpty()) {
            return files.get(0);
        }
        Map<Path, List<ClapLibrary.Entry>> plugins = entriesOf(files, warnings);
        return files.stream()
                .filter(file -> plugins.getOrDefault(file, List.of()).stream()
                        .anyMatch(entry -> entry.id().equals(id)))
                .findFirst()
                .orElse(files.get(0));
    }

    /** Splits a URI, or returns null if there is no such library. An id may hold colons, so the library is the shortest prefix that exists. */
    private @Nullable Located locate(String uri) {
        if (!uri.startsWith(SCHEME) || uri.indexOf(0) >= 0) {
            return null;
        }
        String rest = uri.substring(SCHEME.length()) + ":";
        Map<String, List<Path>> known = ClapFolders.librariesIn(paths);
        for (int colon = rest.indexOf(':'); colon >= 0; colon = rest.indexOf(':', colon + 1)) {
            String name = rest.substring(0, colon);
            String id = rest.substring(Math.min(colon + 1, rest.length() - 1), rest.length() - 1);
            List<Path> files = name.startsWith("/")
                    ? Stream.of(name, name + ClapFolders.SUFFIX)
                            .map(each -> Path.of(each).normalize())
                            .filter(Files::isRegularFile)
                            .limit(1)
                            .toList()
                    : known.getOrDefault(name, known.getOrDefault(name.replaceFirst("\\.clap$", ""), List.of()));
            if (!files.isEmpty()) {
                return new Located(choose(files, id), id);
            }
        }
        return null;
    }

    /** Names a plugin by its library's bare name if that finds the same file, so that a board opens on other machines. */
    private PluginSummary summaryOf(Path file, ClapLibrary.Entry entry, Map<String, List<Path>> libraries) {
        String name = ClapFolders.nameOf(file);
        List<Path> namesakes = libraries.getOrDefault(name, List.of());
        String library =
                namesakes.contains(file) && choose(namesakes, entry.id()).equals(file) ? name : file.toString();
        return new PluginSummary(
                SCHEME + library + ":" + entry.id(),
                entry.name().isEmpty() ? entry.id() : entry.name(),
                entry.category());
    }

    @Override
    public List<String> uris() {
        return ClapFolders.librariesIn(paths).keySet().stream()
                .map(name -> SCHEME + name)
                .toList();
    }

    @Override
    public Map<String, List<PluginSummary>> summarise(String uri) {
        return summariseAll(warnings);
    }

    @Override
    public boolean summarisesOnAnyThread() {
        return true;
    }

    private Map<String, List<PluginSummary>> summariseAll(Consumer<String> problems) {
        Map<String, List<Path>> libraries = ClapFolders.librariesIn(paths);
        Map<Path, List<ClapLibrary.Entry>> plugins =
                entriesOf(libraries.values().stream().flatMap(List::stream).toList(), problems);
        Map<String, List<PluginSummary>> summaries = new HashMap<>();
        libraries.forEach((name, files) -> summaries.put(
                SCHEME + name,
                files.stream()
                        .flatMap(file -> plugins.getOrDefault(file, List.of()).stream()
                                .filter(entry -> choose(files, entry.id()).equals(file))
                                .map(entry -> summaryOf(file, entry, libraries)))
                        .toList()));
        return summaries;
    }

    @Override
    public int countUsable(Consumer<String> problems) {
        return summariseAll(problems).values().stream().mapToInt(List::size).sum();
    }

    private Layout layoutAt(Located place) {
        Map<String, Layout> known = layouts.computeIfAbsent(Version.of(place.file), version -> new HashMap<>());
        Layout layout = known.get(place.id);
        if (layout == null) {
            layout = trusting
                    ? ClapScanner.describeHere(place.file, place.id)
                    : ClapScanner.describe(place.file, place.id);
            known.put(place.id, layout);
            known.put(layout.entry().id(), layout);
        }
        return layout;
    }

    @Override
    public @Nullable PluginInfo describe(String uri, int sampleRate) {
        Located place = locate(uri);
        if (place == null) {
            return null;
        }
        Layout layout = layoutAt(place);
        return new PluginInfo(
                summaryOf(place.file, layout.entry(), ClapFolders.librariesIn(paths)),
                layout.entry().vendor(),
                layout.ports(),
                List.of(),
                layout.hasWindow() ? Set.of(PluginInfo.Trait.WINDOW) : Set.of());
    }

    /** Returns none, because CLAP does not tell which files a state names. It still throws for a damaged state. */
    @Override
    public List<Path> missingFiles(String uri, Path stateFolder) {
        ClapState.readSaved(stateFolder, "");
        return List.of();
    }

    @Override
    public Map<String, String> renamedControls(String uri, Path stateFolder) {
        Located place = locate(uri);
        Layout layout = place == null ? null : layoutAt(place);
        ClapState saved = layout == null
                ? null
                : ClapState.readSaved(stateFolder, layout.entry().id());
        return layout == null || saved == null ? Map.of() : saved.renames(layout.ids());
    }

    @Override
    public Plugin instantiate(Node node, InstantiationContext context) {
        Located place = locate(node.info().uri());
        Layout layout = place == null ? null : layoutAt(place);
        if (place == null
                || layout == null
                || !layout.ports().equals(node.info().ports())) {
            throw new HostException(
                    Reason.INSTANTIATION_FAILED, "the library of " + node.info().uri() + " has changed or gone");
        }
        return MainThread.call(() -> new ClapPlugin(place.file, layout, node, context, warnings));
    }

    @Override
    public boolean namesLibraryByPath(String uri) {
        return uri.startsWith(SCHEME + "/");
    }

    @Override
    public @Nullable Path libraryOf(String uri) {
        Located place = namesLibraryByPath(uri) ? locate(uri) : null;
        return place == null ? null : place.file;
    }

    @Override
    public void writeState(Plugin.State state, PacketWriter out) {
        ((ClapState) state).pack(out);
    }

    @Override
    public Plugin.State readState(PacketReader in) {
        return ClapState.unpack(in);
    }

    @Override
    public void close() {}
}

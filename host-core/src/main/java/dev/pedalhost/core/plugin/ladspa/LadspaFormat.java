package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.LibraryScan;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PluginPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The format of the plugins {@code ladspa:LIBRARY[:LABEL]} and {@code dssi:LIBRARY[:LABEL]}. A library is loaded when
 * it is first named, and stays loaded.
 */
public final class LadspaFormat implements Format {
    /** The key that tells a plugin where to look for its files. */
    public static final String PROJECT_DIRECTORY = "DSSI:PROJECT_DIRECTORY";

    private final Libraries libraries;
    private final Consumer<String> warnings;
    private final Set<Path> safeToLoad = new HashSet<>();
    private @Nullable Categories categories;
    private boolean triesLibrariesFirst = true;

    private record Located(LadspaKind kind, Path file, String label) {}

    /** Creates the format. The {@code further} folders are searched before those of the environment. */
    public LadspaFormat(PluginPaths paths, List<Path> further, Consumer<String> warnings) {
        this.libraries = new Libraries(paths, further);
        this.warnings = warnings;
    }

    /** Creates the format for a process that may die of a library. */
    public static LadspaFormat trusting(PluginPaths paths, Consumer<String> warnings) {
        LadspaFormat format = new LadspaFormat(paths, List.of(), warnings);
        format.triesLibrariesFirst = false;
        return format;
    }

    @Override
    public List<String> uris() {
        return List.copyOf(listing().keySet());
    }

    private Map<String, Path> listing() {
        Map<String, Path> files = new LinkedHashMap<>();
        for (LadspaKind kind : LadspaKind.values()) {
            libraries.listOf(kind).forEach((name, file) -> files.put(kind.scheme() + ":" + name, file));
        }
        return files;
    }

    @Override
    public Map<String, List<PluginSummary>> summarise(String uri) {
        return summariseAll(warnings);
    }

    /** Scans all libraries. A synth is listed as DSSI alone, since it makes no sound without MIDI. */
    private Map<String, List<PluginSummary>> summariseAll(Consumer<String> problems) {
        Map<String, Path> files = listing();
        Map<Path, List<PluginScanner.Result>> results = PluginScanner.of(files.values(), problems);
        safeToLoad.addAll(results.keySet());
        Set<String> listed = new HashSet<>();
        Map<String, List<PluginSummary>> summaries = new HashMap<>();
        files.forEach((name, file) -> {
            List<PluginScanner.Result> all = results.getOrDefault(file, List.of());
            summaries.put(
                    name,
                    all.stream()
                            .filter(result -> result.kind() == LadspaKind.DSSI
                                    || (LadspaKind.of(name) == LadspaKind.LADSPA && !isSynth(all, result.label())))
                            .map(result -> new PluginSummary(
                                    libraries.uriOf(result.kind(), file, result.label()),
                                    result.name(),
                                    categories().of(result.id(), result.synth())))
                            .filter(summary -> listed.add(summary.uri()))
                            .toList());
        });
        return summaries;
    }

    private static boolean isSynth(List<PluginScanner.Result> results, String label) {
        return results.stream()
                .anyMatch(result -> result.synth() && result.label().equals(label));
    }

    private Categories categories() {
        categories = categories == null ? new Categories() : categories;
        return categories;
    }

    @Override
    public int countUsable(Consumer<String> problems) {
        return summariseAll(problems).values().stream().mapToInt(List::size).sum();
    }

    @Override
    public boolean namesLibraryByPath(String uri) {
        return LadspaKind.of(uri) != null && uri.startsWith("/", uri.indexOf(':') + 1);
    }

    @Override
    public @Nullable Path libraryOf(String uri) {
        Located place = namesLibraryByPath(uri) ? locate(uri) : null;
        return place == null ? null : place.file();
    }

    @Override
    public List<Path> missingFiles(String uri, Path stateFolder) {
        LadspaState saved = LadspaState.readSaved(stateFolder, uri);
        return saved == null ? List.of() : saved.missingFiles();
    }

    @Override
    public boolean isPathKey(String key) {
        return key.equals(PROJECT_DIRECTORY);
    }

    /**
     * Splits a URI into its library and label, or returns null if there is no such library. Both a path and a label may
     * hold colons, so the library is the shortest prefix that exists.
     */
    private @Nullable Located locate(String uri) {
        LadspaKind kind = LadspaKind.of(uri);
        String rest = uri.substring(uri.indexOf(':') + 1) + ":";
        for (int colon = rest.indexOf(':'); kind != null && colon >= 0; colon = rest.indexOf(':', colon + 1)) {
            Path file = libraries.find(kind, rest.substring(0, colon));
            if (file != null) {
                return new Located(
                        kind, file, rest.substring(Math.min(colon + 1, rest.length() - 1), rest.length() - 1));
            }
        }
        return null;
    }

    /**
     * Returns the URI of what ghostess calls {@code LIBRARY[:LABEL]}. It is a DSSI URI if the library has DSSI plugins,
     * and otherwise a LADSPA URI.
     */
    public String nameOfEither(String name) {
        Located place = locate(LadspaKind.DSSI.scheme() + ":" + name);
        if (place == null) {
            throw new HostException(
                    Reason.NO_SUCH_PLUGIN, "there is no library " + name + " in DSSI_PATH or LADSPA_PATH");
        }
        LadspaKind kind =
                Descriptor.allIn(load(place.file()), LadspaKind.DSSI).isEmpty() ? LadspaKind.LADSPA : LadspaKind.DSSI;
        return libraries.uriOf(
                kind,
                place.file(),
                descriptorAt(new Located(kind, place.file(), place.label())).label());
    }

    /** Loads a library. A separate process tries it first, so that one that crashes on loading cannot end the host. */
    private Pointer load(Path file) {
        if (triesLibrariesFirst
                && !safeToLoad.contains(file)
                && PluginScanner.of(List.of(file), problem -> {}).isEmpty()) {
            throw new HostException(Reason.INSTANTIATION_FAILED, file + " " + LibraryScan.FATAL_TO_LOAD);
        }
        safeToLoad.add(file);
        try {
            return Natives.load(file.toString());
        } catch (IOException e) {
            throw new HostException(Reason.INSTANTIATION_FAILED, "cannot load " + e.getMessage());
        }
    }

    private Descriptor descriptorAt(Located place) {
        List<Descriptor> all = Descriptor.allIn(load(place.file()), place.kind());
        for (Descriptor descriptor : all) {
            if (place.label().isEmpty() || descriptor.label().equals(place.label())) {
                if (!descriptor.isComplete()) {
                    throw new HostException(
                            Reason.INSTANTIATION_FAILED,
                            place.file() + " lacks a part of " + descriptor.label() + " that every plugin must have");
                }
                return descriptor;
            }
        }
        throw new HostException(
                Reason.NO_SUCH_PLUGIN,
                (place.file() + " has no " + place.kind() + " plugin " + place.label()).strip(),
                place.label(),
                all.stream().map(Descriptor::label).toList());
    }

    @Override
    public @Nullable PluginInfo describe(String uri, int sampleRate) {
        Located place = locate(uri);
        if (place == null) {
            return null;
        }
        Descriptor descriptor = descriptorAt(place);
        Set<PluginInfo.Trait> traits = EnumSet.noneOf(PluginInfo.Trait.class);
        if (descriptor.isConfigurable()) {
            traits.add(PluginInfo.Trait.CONFIGURATION);
        }
        if (descriptor.hasPrograms()) {
            traits.add(PluginInfo.Trait.PROGRAMS);
        }
        if (DssiWindow.programFor(place.file(), descriptor.label()) != null) {
            traits.add(PluginInfo.Trait.WINDOW);
        }
        return new PluginInfo(
                new PluginSummary(
                        libraries.uriOf(place.kind(), place.file(), descriptor.label()),
                        descriptor.name(),
                        categories().of(descriptor.id(), descriptor.isSynth())),
                descriptor.maker(),
                PortReader.read(descriptor.ports(), descriptor.isSynth(), sampleRate),
                List.of(),
                Collections.unmodifiableSet(traits));
    }

    @Override
    public Plugin instantiate(Node node, InstantiationContext context) {
        Located place = locate(node.info().uri());
        Descriptor descriptor = place == null ? null : descriptorAt(place);
        if (place == null
                || descriptor == null
                || !PortReader.read(descriptor.ports(), descriptor.isSynth(), context.sampleRate())
                        .equals(node.info().ports())) {
            throw new HostException(
                    Reason.INSTANTIATION_FAILED, "the library of " + node.info().uri() + " has changed or gone");
        }
        return Natives.keepingFloatMode(
                () -> new LadspaPlugin(PluginLibrary.of(place.file(), descriptor), node, context));
    }

    @Override
    public void writeState(Plugin.State state, PacketWriter out) {
        ((LadspaState) state).pack(out);
    }

    @Override
    public Plugin.State readState(PacketReader in) {
        return LadspaState.unpack(in);
    }

    @Override
    public void close() {}
}

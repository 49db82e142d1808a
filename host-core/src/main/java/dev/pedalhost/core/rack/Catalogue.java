package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.BundleFormat;
import dev.pedalhost.core.plugin.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The plugins and presets that the host knows. Any thread. */
public final class Catalogue {
    private final ControlThread control;
    private final Driver driver;
    private final BundleFormat bundles;
    private final List<Format> formats;

    /** The cached summaries by URI. The list is empty for a plugin that is broken. */
    private final Map<String, List<PluginSummary>> summaries = new ConcurrentHashMap<>();

    /** A plugin, and the format that can start it. */
    record Entry(Format format, PluginInfo info) {}

    public Catalogue(ControlThread control, Driver driver, List<Format> formats) {
        this.control = control;
        this.driver = driver;
        this.formats = formats;
        bundles = formats.stream()
                .filter(BundleFormat.class::isInstance)
                .map(BundleFormat.class::cast)
                .findFirst()
                .orElseThrow();
    }

    /** Returns the plugins that have this text in their URI, name or category, ignoring case. */
    public List<PluginSummary> search(String text) {
        String wanted = text.toLowerCase(Locale.ROOT);
        List<PluginSummary> found = new ArrayList<>();
        for (Format format : formats) {
            for (String uri : control.call(format::uris)) {
                summariesOf(format, uri).stream()
                        .filter(plugin -> Stream.of(plugin.uri(), plugin.name(), plugin.category())
                                .anyMatch(
                                        field -> field.toLowerCase(Locale.ROOT).contains(wanted)))
                        .forEach(found::add);
            }
        }
        return found;
    }

    /**
     * Returns the summaries for a URI, and reads them if they are not cached. Each bundle is a separate job on the
     * control thread, so that other commands can run in between.
     */
    private List<PluginSummary> summariesOf(Format format, String uri) {
        List<PluginSummary> known = summaries.get(uri);
        if (known != null) {
            return known;
        }
        Supplier<List<PluginSummary>> reading = () -> {
            if (!summaries.containsKey(uri)) {
                summaries.putAll(format.summarise(uri));
            }
            return summaries.computeIfAbsent(uri, broken -> List.of());
        };
        return format.summarisesOnAnyThread() ? reading.get() : control.call(reading);
    }

    public PluginInfo describe(String uri) {
        return control.call(() -> find(uri)).info();
    }

    /** Describes a plugin, and throws if it is sure not to start. */
    public PluginInfo describeUsable(String uri) {
        return control.call(() -> {
            Entry entry = find(uri);
            entry.format().requireUsable(uri, driver.sampleRate());
            return entry.info();
        });
    }

    /** Returns the files that a plugin's saved state names and that do not exist. Throws if the state is damaged. */
    public List<Path> missingFiles(String uri, Path stateFolder) {
        return control.call(() -> find(uri).format().missingFiles(uri, stateFolder));
    }

    /** Returns what {@link Format#renamedControls} does, or nothing if the plugin or its state cannot be read. */
    public Map<String, String> renamedControls(String uri, Path stateFolder) {
        try {
            return control.call(() -> formats.stream()
                    .map(format -> format.renamedControls(uri, stateFolder))
                    .filter(renames -> !renames.isEmpty())
                    .findFirst()
                    .orElse(Map.of()));
        } catch (HostException reportedWhenItIsLoaded) {
            return Map.of();
        }
    }

    /** Returns the installed presets of a plugin, or an empty list if the plugin is no longer known. */
    public List<PresetInfo> presets(String uri) {
        return control.call(() ->
                formats.stream().flatMap(format -> format.presets(uri).stream()).toList());
    }

    /** Returns the installed presets of an instance's plugin, and then the programs that only the instance knows. */
    public List<PresetInfo> presets(Instance instance) {
        return Stream.concat(presets(instance.info().uri()).stream(), instance.state().programs().stream())
                .toList();
    }

    /** Makes a preset that has just been saved known, if its folder is a bundle, and returns the URI that loads it. */
    public String addPreset(Instance instance, Path file) {
        if (Files.exists(file.resolveSibling("manifest.ttl"))) {
            addBundle(AtomicFiles.folderOf(file));
        }
        return presets(instance).stream()
                .map(PresetInfo::uri)
                .filter(uri -> file.equals(FileUris.fileOf(uri)))
                .findFirst()
                .orElse(file.toUri().toString());
    }

    /** Returns whether a plugin's URI names its library by a path, which could lead anywhere. */
    public boolean namesLibraryByPath(String uri) {
        return formats.stream().anyMatch(format -> format.namesLibraryByPath(uri));
    }

    /** Returns whether a plugin's URI names a library inside that folder. Nothing is loaded. */
    public boolean namesLibraryWithin(String uri, Path folder) {
        try {
            for (Format format : formats) {
                Path library = format.libraryOf(uri);
                if (library != null && library.toRealPath().startsWith(folder.toRealPath())) {
                    return true;
                }
            }
            return false;
        } catch (IOException gone) {
            return false;
        }
    }

    /** Returns whether the value of this {@code configure} key is always a file or a folder. */
    public boolean isPathKey(String key) {
        return formats.stream().anyMatch(format -> format.isPathKey(key));
    }

    /** Finds a plugin, or throws with the known URIs for a suggestion. */
    Entry find(String uri) {
        assert ControlThread.isCurrent();
        for (Format format : formats) {
            PluginInfo info = format.describe(uri, driver.sampleRate());
            if (info != null) {
                return new Entry(format, info);
            }
        }
        List<String> known =
                formats.stream().flatMap(format -> format.uris().stream()).toList();
        throw new HostException(Reason.NO_SUCH_PLUGIN, "there is no plugin " + uri, uri, known);
    }

    public void addBundle(Path folder) {
        control.run(() -> {
            bundles.addBundle(folder);
            summaries.clear();
        });
    }

    public void removeBundle(Path folder) {
        control.run(() -> {
            bundles.removeBundle(folder);
            summaries.clear();
        });
    }

    public List<Path> addedBundles() {
        return control.call(bundles::addedBundles);
    }

    /** Returns a preset as Turtle, without prefix lines. */
    public String showPreset(String uri) {
        return control.call(() -> bundles.showPreset(uri));
    }

    /** Closes all formats. Called on the control thread, once no instance is left. */
    public void close() {
        formats.forEach(Format::close);
    }
}

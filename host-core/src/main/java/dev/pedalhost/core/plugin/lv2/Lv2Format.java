package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.BundleFormat;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PluginPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The format of the installed LV2 plugins. Only manifests are read at first; a description is read when it is needed.
 */
public final class Lv2Format implements BundleFormat {
    private static final int ANY_SAMPLE_RATE = 48_000;

    private final World world = new World();
    private final Bundles bundles = new Bundles(world);
    private final Presets presets = new Presets(world);
    private final Map<String, Description> descriptions = new HashMap<>();
    private final Set<Path> validFiles = new HashSet<>();
    private final Consumer<String> warnings;

    public Lv2Format(PluginPaths paths, Consumer<String> warnings) {
        this.warnings = warnings;
        Natives.preloadForPlugins();
        Natives.keepingFloatMode(() -> {
            bundles.scan(paths.of("LV2"), warnings);
            return true;
        });
    }

    @Override
    public List<String> uris() {
        return world.plugins().stream()
                .map(plugin -> World.text(Lilv.lilv_plugin_get_uri(plugin)))
                .toList();
    }

    /**
     * Summarises all plugins in a plugin's bundle. They are read in a temporary world, because keeping every
     * description would cost some 100 MB.
     */
    @Override
    public Map<String, List<PluginSummary>> summarise(String uri) {
        Pointer known = world.plugin(uri);
        Path bundle = known == null ? null : FileUris.fileOf(World.text(Lilv.lilv_plugin_get_bundle_uri(known)));
        if (bundle == null) {
            return Map.of();
        }
        Map<String, List<PluginSummary>> summaries = new HashMap<>();
        try (World temporary = new World()) {
            temporary.loadBundle(bundle);
            for (Pointer plugin : temporary.plugins()) {
                PluginReader reader = new PluginReader(temporary, plugin);
                String problem = problemIn(reader.files());
                if (problem == null) {
                    PluginSummary summary = reader.summary();
                    summaries.put(summary.uri(), List.of(summary));
                } else {
                    warnings.accept("skipping " + World.text(Lilv.lilv_plugin_get_uri(plugin)) + ": " + problem);
                }
            }
        }
        Natives.malloc_trim(0);
        return summaries;
    }

    /**
     * Returns the first problem in these Turtle files, or null if there is none. A missing file is left to lilv, as
     * bundles often name optional ones.
     */
    private @Nullable String problemIn(List<Path> files) {
        for (Path file : files) {
            String problem = validFiles.contains(file) || !Files.exists(file) ? null : Turtle.problem(file);
            if (problem != null) {
                return problem;
            }
            validFiles.add(file);
        }
        return null;
    }

    @Override
    public @Nullable PluginInfo describe(String uri, int sampleRate) {
        Description description = description(uri, sampleRate);
        return description == null ? null : description.info();
    }

    private @Nullable Description description(String uri, int sampleRate) {
        String key = sampleRate + " " + uri;
        Description description = descriptions.get(key);
        Pointer plugin = description == null ? world.plugin(uri) : null;
        if (plugin != null) {
            PluginReader reader = new PluginReader(world, plugin);
            String problem = problemIn(reader.files());
            if (problem != null) {
                throw new HostException(Reason.INSTANTIATION_FAILED, "cannot read " + uri + ": " + problem);
            }
            description = reader.describe(sampleRate);
            descriptions.put(key, description);
        }
        return description;
    }

    @Override
    public List<PresetInfo> presets(String uri) {
        Pointer plugin = world.plugin(uri);
        return plugin == null ? List.of() : presets.of(plugin);
    }

    @Override
    public List<Path> missingFiles(String uri, Path stateFolder) {
        Description description = description(uri, ANY_SAMPLE_RATE);
        Lv2State saved = LilvState.readSaved(
                world, stateFolder, uri, description == null ? Set.of() : description.textProperties());
        return saved == null ? List.of() : saved.missingFiles();
    }

    @Override
    public Plugin instantiate(Node node, InstantiationContext context) {
        Description description = description(node.info().uri(), context.sampleRate());
        if (description == null || !sameShape(description.info(), node.info())) {
            throw new HostException(
                    Reason.INSTANTIATION_FAILED, "the bundle of " + node.info().uri() + " has changed or gone");
        }
        if (!description.unsupportedReason().isEmpty()) {
            throw Lv2Plugin.cannotStart(description, description.unsupportedReason());
        }
        return Natives.keepingFloatMode(() -> new Lv2Plugin(world, presets, description, node, context, warnings));
    }

    @Override
    public void writeState(Plugin.State state, PacketWriter out) {
        ((Lv2State) state).pack(out);
    }

    @Override
    public Plugin.State readState(PacketReader in) {
        return Lv2State.unpack(in);
    }

    @Override
    public Plugin.State readPreset(String pluginUri, String presetUri) {
        Description description = description(pluginUri, ANY_SAMPLE_RATE);
        try (LilvState preset = presets.read(presetUri)) {
            return preset.copy(null, description == null ? Set.of() : description.textProperties());
        }
    }

    @Override
    public void checkProperty(PropertyValue value) {
        Atoms.bodyOf(value);
    }

    @Override
    public List<Path> bundlesOf(String uri) {
        Pointer plugin = world.plugin(uri);
        return plugin == null ? List.of() : new PluginReader(world, plugin).bundles();
    }

    @SuppressWarnings("ReferenceEquality") // identity is the usual case, and quick to check
    private static boolean sameShape(PluginInfo a, PluginInfo b) {
        return a == b || a.ports().equals(b.ports());
    }

    @Override
    public void requireUsable(String uri, int sampleRate) {
        Description description = requireNonNull(description(uri, sampleRate));
        Path library = description.library();
        if (!description.unsupportedReason().isEmpty()) {
            throw Lv2Plugin.cannotStart(description, description.unsupportedReason());
        }
        if (library == null || !Files.isRegularFile(library)) {
            throw Lv2Plugin.cannotStart(
                    description, "its library " + Objects.toString(library, "file") + " is missing");
        }
    }

    /** Counts the usable plugins. It reads every description, but runs no plugin's code. */
    @Override
    public int countUsable(Consumer<String> problems) {
        int usable = 0;
        for (String uri : uris()) {
            try {
                requireUsable(uri, ANY_SAMPLE_RATE);
                usable++;
            } catch (HostException e) {
                problems.accept(e.explanation());
            }
        }
        return usable;
    }

    @Override
    public void addBundle(Path folder) {
        Bundles.check(folder);
        removeBundle(folder);
        bundles.add(folder);
    }

    @Override
    public void removeBundle(Path folder) {
        // All descriptions are dropped, because any bundle can add to any plugin's description.
        descriptions.clear();
        validFiles.clear();
        Path bundle = bundles.find(folder);
        if (bundle != null) {
            presets.forget(bundle);
            bundles.remove(bundle);
        }
    }

    @Override
    public List<Path> addedBundles() {
        return bundles.added();
    }

    @Override
    public String showPreset(String uri) {
        return presets.show(uri);
    }

    @Override
    public void close() {
        world.close();
    }
}

package dev.pedalhost.core.plugin;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyValue;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A plugin format: how its plugins are found, described and started. */
public interface Format extends AutoCloseable {
    /** Returns the URIs of all its plugins, or of the libraries that hold them, without reading any descriptions. */
    List<String> uris();

    /** Reads the summaries for one of {@link #uris}, and for any others that come at little further cost. */
    Map<String, List<PluginSummary>> summarise(String uri);

    /** Returns whether {@link #summarise} may be called on any thread, so that a slow scan delays no change of board. */
    default boolean summarisesOnAnyThread() {
        return false;
    }

    /** Describes a plugin, or returns null if the format has no such plugin. Some ranges depend on the rate. */
    @Nullable
    PluginInfo describe(String uri, int sampleRate);

    /** Returns the installed presets of a plugin, or none if the plugin is not of this format. */
    default List<PresetInfo> presets(String uri) {
        return List.of();
    }

    /**
     * Returns the files that a plugin's saved state names and that do not exist, without starting the plugin. Returns
     * none if the folder holds no state of that plugin in this format, and throws if the state is damaged.
     */
    List<Path> missingFiles(String uri, Path stateFolder);

    /**
     * Returns the controls that an update has renamed since a state was saved: the present symbol of each, by its earlier one.
     * Only a format whose controls have ids can tell.
     */
    default Map<String, String> renamedControls(String uri, Path stateFolder) {
        return Map.of();
    }

    /** Throws if a plugin that it has described is sure not to start, for example because its library is gone. */
    default void requireUsable(String uri, int sampleRate) {}

    /** Starts a plugin that it has described, with its control ports on the node's values. The node is not changed. */
    Plugin instantiate(Node node, InstantiationContext context);

    /** Packs a state of one of its plugins for another process. */
    void writeState(Plugin.State state, PacketWriter out);

    /** Reads what {@link #writeState} has packed. */
    Plugin.State readState(PacketReader in);

    /** Reads a preset without an instance of its plugin. Returns null if only an instance can read it. */
    default Plugin.@Nullable State readPreset(String pluginUri, String presetUri) {
        return null;
    }

    /** Throws if its plugins cannot be sent this value for a property. Any thread. */
    default void checkProperty(PropertyValue value) {}

    /** Returns the bundles that another process must read in order to start a plugin and show its window. */
    default List<Path> bundlesOf(String uri) {
        return List.of();
    }

    /** Checks all installed plugins, reports each that cannot be started, and returns the number of the others. */
    int countUsable(Consumer<String> problems);

    /** Returns whether a URI of this format names its library by a path, which could lead anywhere. Any thread. */
    default boolean namesLibraryByPath(String uri) {
        return false;
    }

    /** Returns the library that such a URI names, or null if there is none. Nothing is loaded. Any thread. */
    default @Nullable Path libraryOf(String uri) {
        return null;
    }

    /** Returns whether the value of this {@code configure} key is always a file or a folder. Any thread. */
    default boolean isPathKey(String key) {
        return false;
    }

    @Override
    void close();
}

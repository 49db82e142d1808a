package dev.pedalhost.core.plugin;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PresetInfo;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A kind of plugin: how they are found, described and started. */
public interface Format extends AutoCloseable {
    /** The names of all its plugins, or of the libraries that hold them. It is quick. */
    List<String> uris();

    /** The catalogue lines for one of those names, and for others that come at little further cost. */
    Map<String, List<PluginSummary>> summarise(String uri);

    /** Null if it has no such plugin. Some ranges depend on the rate. */
    @Nullable
    PluginInfo describe(String uri, int sampleRate);

    List<PresetInfo> presets(String uri);

    /** Starts a plugin that it has described, with its ports on the node's values. The node is not touched. */
    Plugin instantiate(Node node, InstantiationContext context);

    @Override
    void close();
}

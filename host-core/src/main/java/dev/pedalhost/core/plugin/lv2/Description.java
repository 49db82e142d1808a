package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.platform.files.FileUris;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A plugin's description, including the parts that only LV2 has.
 *
 * @param plugin lilv's plugin object, which the world owns
 * @param features the plugin's features, both required and optional
 * @param unsupportedReason the reason why the host cannot run the plugin, or empty if it can
 */
record Description(
        Pointer plugin,
        PluginInfo info,
        Map<Integer, EventPort> eventPorts,
        Set<String> features,
        Set<String> requiredFeatures,
        Set<String> interfaces,
        String unsupportedReason) {

    /** Describes an atom port or, if {@code old} is set, a port of the deprecated event extension. */
    record EventPort(boolean old, boolean takesPosition, boolean takesPatches, int minimumBytes) {}

    @Nullable
    Path library() {
        Pointer uri = Lilv.lilv_plugin_get_library_uri(plugin);
        return uri == null ? null : FileUris.fileOf(World.text(uri));
    }

    /** Returns the URIs of the properties that hold a text. */
    Set<String> textProperties() {
        return info.properties().stream()
                .filter(property -> property.type() != null && property.type().isPlainText())
                .map(PropertyInfo::uri)
                .collect(Collectors.toUnmodifiableSet());
    }

    boolean hasWorker() {
        return interfaces.contains(Uris.WORKER + "interface") || features.contains(Uris.WORKER + "schedule");
    }

    boolean wantsFixedBlocks() {
        return features.contains(Uris.BUF_SIZE + "fixedBlockLength")
                || features.contains(Uris.BUF_SIZE + "powerOf2BlockLength");
    }

    /**
     * Returns whether the plugin may fail in blocks that are shorter than it was told at its start. Convolvers that do so
     * often declare only that they want to know the length, and have no interface through which it could change. ZamHeadX2
     * has one and ignores it, so spatial plugins, which have no tail to lose, are not trusted with it.
     */
    boolean dependsOnBlockLength() {
        boolean canBeTold = interfaces.contains(Uris.OPTIONS + "interface")
                && !info.summary().category().equals("Spatial");
        return wantsFixedBlocks()
                || features.contains(Uris.BUF_SIZE + "coarseBlockLength")
                || (features.contains(Uris.BUF_SIZE + "boundedBlockLength") && !canBeTold);
    }
}

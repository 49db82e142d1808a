package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.PluginPaths;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads installed presets without starting their plugins. The bundles are scanned when the first one is asked for. */
public final class PresetLibrary implements AutoCloseable {
    /** A preset's control values by symbol, and whether it also holds plugin state. */
    public record Preset(String uri, Map<String, Float> values, boolean hasState) {}

    private final World world = new World();
    private final Presets presets = new Presets(world);
    private final PluginPaths paths;
    private boolean scanned;

    public PresetLibrary(PluginPaths paths) {
        this.paths = paths;
    }

    /** Returns null unless the plugin is installed, and the preset is readable and for that plugin. */
    public @Nullable Preset read(String pluginUri, String uri) {
        scanned = scanned || Natives.keepingFloatMode(this::scan);
        Pointer plugin = world.plugin(pluginUri);
        if (plugin == null) {
            return null;
        }
        new PluginReader(world, plugin).summary(); // This makes lilv load the plugin's files, which may hold presets.
        try (LilvState state = presets.read(uri)) {
            if (!state.pluginUri().equals(pluginUri)) {
                return null;
            }
            Lv2State contents = state.copy(null, Set.of());
            return new Preset(uri, contents.values(), !contents.entries().isEmpty());
        } catch (HostException unreadable) {
            return null;
        }
    }

    private boolean scan() {
        new Bundles(world).scan(paths.of("LV2"), warning -> {});
        return true;
    }

    @Override
    public void close() {
        world.close();
    }
}

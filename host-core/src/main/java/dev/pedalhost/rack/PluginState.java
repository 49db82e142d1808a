package dev.pedalhost.rack;

import dev.pedalhost.engine.Services;
import dev.pedalhost.event.HostEvent;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.format.Plugin;
import dev.pedalhost.plugin.PluginInfo;
import dev.pedalhost.plugin.PresetInfo;
import dev.pedalhost.plugin.PropertyInfo;
import dev.pedalhost.plugin.PropertyValue;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What an instance holds beyond its controls: properties, configuration, presets and saved state. Any thread. */
public final class PluginState {
    private static final long REMEMBER_MILLIS = 250;

    private final Instance instance;
    private final PluginKeeper keeper;
    private final Services services;

    /** A render restarts nothing, and so needs to remember nothing. */
    private final boolean offline;

    private final AtomicBoolean rememberDue = new AtomicBoolean();

    PluginState(Instance instance, PluginKeeper keeper, Services services, boolean offline) {
        this.instance = instance;
        this.keeper = keeper;
        this.services = services;
        this.offline = offline;
    }

    public boolean exists() {
        return keeper.plugin().hasState();
    }

    /** A property that can be set and asked for. */
    public PropertyInfo property(String uri) {
        requireProperties();
        PropertyInfo property = instance.info().property(uri);
        if (property == null) {
            List<String> known =
                    instance.info().properties().stream().map(PropertyInfo::uri).toList();
            throw new HostException(
                    Reason.UNKNOWN_URI, "instance " + instance.number() + " has no property " + uri, uri, known);
        }
        return property;
    }

    private void requireProperties() {
        if (!instance.info().has(PluginInfo.Trait.PROPERTIES)) {
            throw HostException.refused("instance " + instance.number() + " has no port for property messages");
        }
    }

    public void setProperty(PropertyInfo property, PropertyValue value) {
        keeper.send(plugin -> plugin.setProperty(property.uri(), value));
        changed();
        services.events().changed(new HostEvent.PropertyChanged(instance.number(), property.uri(), value));
    }

    /** The value comes as an event. Null asks for all properties. */
    public void requestProperty(@Nullable PropertyInfo property) {
        requireProperties();
        keeper.send(plugin -> plugin.requestProperty(property == null ? null : property.uri()));
    }

    /** This instance alone, even for a global key. */
    public void configure(String key, String value) {
        withPlugin(plugin -> {
            String warning = plugin.configure(key, value);
            if (!warning.isEmpty()) {
                services.events().report(new HostEvent.PluginLog(instance.number(), 2, warning));
            }
            rememberOrWait();
            services.events().changed(new HostEvent.Configured(instance.number(), key, value));
        });
    }

    public Map<String, String> configuration() {
        return keeper.plugin().configuration();
    }

    public List<PresetInfo> programs() {
        return keeper.plugin().programs();
    }

    /** Empty if it has none. */
    public String program() {
        return keeper.plugin().program();
    }

    public void loadPreset(String uri) {
        instance.onControlThread(() -> {
            try (Plugin.State preset = keeper.plugin().readPreset(uri)) {
                restore(preset);
                instance.controls().applyPreset(preset.values());
            }
        });
    }

    public void savePreset(String label, Path folder, String file) {
        if (file.contains("/") || List.of(".", "..", "manifest.ttl").contains(file)) {
            throw HostException.refused("'" + file + "' cannot be a preset's file; give a plain name such as lead.ttl");
        }
        withPlugin(plugin ->
                plugin.savePreset(label, folder, file, instance.controls().values()));
    }

    void save(Path folder) {
        withPlugin(plugin -> plugin.saveState(folder));
    }

    /** Saves it with copies of the files that it names, in a folder that is to take the place of another. */
    public void saveWhole(Path folder, Path replaced) {
        withPlugin(plugin -> plugin.saveWhole(folder, replaced));
    }

    private void withPlugin(Consumer<Plugin> call) {
        instance.onControlThread(() -> {
            Plugin plugin = instance.settled();
            keeper.atOwnRisk(() -> call.accept(plugin));
        });
    }

    /** A folder without state changes nothing. */
    public void load(Path folder) {
        instance.onControlThread(() -> {
            try (Plugin.State state = keeper.plugin().readState(folder)) {
                if (state != null) {
                    restore(state);
                }
            }
        });
    }

    /** Control thread. */
    void restore(Plugin.State state) {
        if (exists()) {
            withPlugin(plugin -> plugin.restore(state));
            rememberOrWait(); // its very next run may fault
        }
    }

    /** Has the state taken soon, for a successor after a fault. */
    void changed() {
        if (exists() && !offline && rememberDue.compareAndSet(false, true)) {
            services.timers()
                    .after(
                            REMEMBER_MILLIS,
                            () -> services.control().later(() -> {
                                rememberDue.set(false);
                                rememberOrWait();
                            }));
        }
    }

    private void rememberOrWait() {
        if (offline || instance.isClosed()) {
            return;
        }
        if (keeper.plugin().isSettled()) {
            keeper.remember();
        } else if (instance.isRunning() && !instance.health().stopped()) {
            changed();
        }
    }
}

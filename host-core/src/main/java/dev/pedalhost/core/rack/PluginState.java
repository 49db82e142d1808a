package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.Plugin;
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
    private final PluginSupervisor supervisor;
    private final HostContext context;

    /** A render restarts nothing, and so needs to remember nothing. */
    private final boolean offline;

    private final AtomicBoolean rememberDue = new AtomicBoolean();

    PluginState(Instance instance, PluginSupervisor supervisor, HostContext context, boolean offline) {
        this.instance = instance;
        this.supervisor = supervisor;
        this.context = context;
        this.offline = offline;
    }

    public boolean exists() {
        return supervisor.plugin().hasState();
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
        supervisor.send(plugin -> plugin.setProperty(property.uri(), value));
        changed();
        context.events().changed(new HostEvent.PropertyChanged(instance.number(), property.uri(), value));
    }

    /** The value comes as an event. Null asks for all properties. */
    public void requestProperty(@Nullable PropertyInfo property) {
        requireProperties();
        supervisor.send(plugin -> plugin.requestProperty(property == null ? null : property.uri()));
    }

    /** This instance alone, even for a global key. */
    public void configure(String key, String value) {
        withPlugin(plugin -> {
            String warning = plugin.configure(key, value);
            if (!warning.isEmpty()) {
                context.events().report(new HostEvent.PluginLog(instance.number(), 2, warning));
            }
            rememberOrWait();
            context.events().changed(new HostEvent.Configured(instance.number(), key, value));
        });
    }

    public Map<String, String> configuration() {
        return supervisor.plugin().configuration();
    }

    public List<PresetInfo> programs() {
        return supervisor.plugin().programs();
    }

    /** Empty if it has none. */
    public String program() {
        return supervisor.plugin().program();
    }

    public void loadPreset(String uri) {
        instance.onControlThread(() -> {
            try (Plugin.State preset = supervisor.plugin().readPreset(uri)) {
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
            supervisor.callUnguarded(() -> call.accept(plugin));
        });
    }

    /** A folder without state changes nothing. */
    public void load(Path folder) {
        instance.onControlThread(() -> {
            try (Plugin.State state = supervisor.plugin().readState(folder)) {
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
            context.timers()
                    .after(
                            REMEMBER_MILLIS,
                            () -> context.control().later(() -> {
                                rememberDue.set(false);
                                rememberOrWait();
                            }));
        }
    }

    private void rememberOrWait() {
        if (offline || instance.isClosed()) {
            return;
        }
        if (supervisor.plugin().isSettled()) {
            supervisor.remember();
        } else if (instance.isRunning() && !instance.health().stopped()) {
            changed();
        }
    }
}

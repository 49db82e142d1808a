package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.LicenceExtension;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.ProgramExtension;
import dev.pedalhost.core.plugin.PropertyExtension;
import dev.pedalhost.core.plugin.StateExtension;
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
        return PluginSupervisor.stateOf(supervisor.plugin()) != null;
    }

    /** A property that can be set and asked for. */
    public PropertyInfo property(String uri) {
        requireProperties();
        PropertyInfo property = instance.info().property(uri);
        if (property == null) {
            List<String> known =
                    instance.info().properties().stream().map(PropertyInfo::uri).toList();
            throw new HostException(
                    Reason.NO_SUCH_PROPERTY, "instance " + instance.number() + " has no property " + uri, uri, known);
        }
        return property;
    }

    private void requireProperties() {
        if (!instance.info().has(PluginInfo.Trait.PROPERTIES)) {
            throw HostException.refused("instance " + instance.number() + " has no port for property messages");
        }
    }

    public void setProperty(PropertyInfo property, PropertyValue value) {
        supervisor.send(plugin -> propertiesOf(plugin).setProperty(property.uri(), value));
        changed();
        context.events().changed(new HostEvent.PropertyChanged(instance.number(), property.uri(), value));
    }

    /** The value comes as an event. Null asks for all properties. */
    public void requestProperty(@Nullable PropertyInfo property) {
        requireProperties();
        supervisor.send(plugin -> propertiesOf(plugin).requestProperty(property == null ? null : property.uri()));
    }

    /** This instance alone, even for a global key. */
    public void configure(String key, String value) {
        withPlugin(plugin -> {
            String warning = plugin.require(
                            ConfigureExtension.class, "this instance takes no configuration; that is for DSSI plugins")
                    .configure(key, value);
            if (!warning.isEmpty()) {
                context.events().report(new HostEvent.PluginLog(instance.number(), 2, warning));
            }
            rememberOrWait();
            context.events().changed(new HostEvent.Configured(instance.number(), key, value));
        });
    }

    public Map<String, String> configuration() {
        ConfigureExtension keys = supervisor.plugin().extension(ConfigureExtension.class);
        return keys == null ? Map.of() : keys.configuration();
    }

    /** Returns the name that the plugin is licensed to, or an empty string. */
    public String licensee() {
        return context.control().call(() -> {
            LicenceExtension licence = instance.isClosed()
                    ? null
                    : instance.recovery().idlePlugin().extension(LicenceExtension.class);
            return licence == null ? "" : licence.licensee();
        });
    }

    public List<PresetInfo> programs() {
        ProgramExtension programs = supervisor.plugin().extension(ProgramExtension.class);
        return programs == null ? List.of() : programs.programs();
    }

    /** Empty if it has none. */
    public String program() {
        ProgramExtension programs = supervisor.plugin().extension(ProgramExtension.class);
        return programs == null ? "" : programs.program();
    }

    public void loadPreset(String uri) {
        instance.onControlThread(() -> {
            try (Plugin.State preset = presetsOf(supervisor.plugin()).readPreset(uri)) {
                restore(preset);
                instance.controls().applyPreset(preset.values());
            }
        });
    }

    public void savePreset(String label, Path folder, String file) {
        if (file.contains("/") || List.of(".", "..", "manifest.ttl").contains(file)) {
            throw HostException.refused("'" + file + "' cannot be a preset's file; give a plain name such as lead.ttl");
        }
        withPlugin(plugin -> presetsOf(plugin)
                .savePreset(label, folder, file, instance.controls().values()));
    }

    void save(Path folder) {
        withState(state -> state.save(folder));
    }

    /** Saves it with copies of the files that it names, in a folder that is to take the place of another. */
    public void saveWithFiles(Path folder, Path replaced) {
        withState(state -> state.saveWithFiles(folder, replaced));
    }

    private static PropertyExtension propertiesOf(Plugin plugin) {
        return plugin.require(PropertyExtension.class, "this instance takes no property messages");
    }

    private static PresetExtension presetsOf(Plugin plugin) {
        return plugin.require(PresetExtension.class, "this instance has no presets");
    }

    /** Reads a saved state, or returns null if the folder holds none for this plugin. */
    Plugin.@Nullable State read(Path folder) {
        assert ControlThread.isCurrent();
        StateExtension state = supervisor.plugin().extension(StateExtension.class);
        return state == null ? null : state.read(folder);
    }

    private void withState(Consumer<StateExtension> call) {
        withPlugin(plugin -> {
            StateExtension state = PluginSupervisor.stateOf(plugin);
            if (state != null) {
                call.accept(state);
            }
        });
    }

    private void withPlugin(Consumer<Plugin> call) {
        instance.onControlThread(() -> {
            Plugin plugin = instance.recovery().idlePlugin();
            supervisor.callUnguarded(() -> call.accept(plugin));
        });
    }

    /** A folder without state changes nothing. */
    public void load(Path folder) {
        instance.onControlThread(() -> {
            try (Plugin.State state = read(folder)) {
                if (state != null) {
                    restore(state);
                }
            }
        });
    }

    void restore(Plugin.State state) {
        assert ControlThread.isCurrent();
        if (exists()) {
            withState(target -> target.restore(state));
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
        if (supervisor.plugin().isIdle()) {
            supervisor.remember();
        } else if (instance.isRunning() && !instance.health().stopped()) {
            changed();
        }
    }
}

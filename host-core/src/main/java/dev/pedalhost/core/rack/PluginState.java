package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyStatus;
import dev.pedalhost.core.model.PropertyType;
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
import dev.pedalhost.core.plugin.TextExtension;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What an instance holds beyond its controls: properties, configuration, presets and saved state. Any thread. */
public final class PluginState {
    private static final long CAPTURE_DELAY_MILLIS = 250;

    /** An instance's state on its way to another host, with the scratch folder that it may name files in. */
    public static final class Snapshot {
        private final Plugin.@Nullable State state;
        private final ScratchFolders.Folder scratch;

        private Snapshot(Plugin.@Nullable State state, ScratchFolders.Folder scratch) {
            this.state = state;
            this.scratch = scratch;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Snapshot snapshot && Objects.equals(state, snapshot.state);
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(state);
        }
    }

    private final Instance instance;
    private final PluginSupervisor supervisor;
    private final ScratchFolders.Folder scratch;
    private final HostContext context;

    /** Whether this is a render, which never restarts a plugin and so need not capture its state. */
    private final boolean offline;

    private final AtomicBoolean captureDue = new AtomicBoolean();

    /** Whether the next capture is to report an edit if it differs from the last. */
    private final AtomicBoolean comparisonDue = new AtomicBoolean();

    private final PropertyReports reports;

    /** The files that have been set since the last capture, by property. */
    private final Map<String, PropertyValue.Text> unconfirmedFiles = new ConcurrentHashMap<>();

    PluginState(
            Instance instance,
            PluginSupervisor supervisor,
            ScratchFolders.Folder scratch,
            HostContext context,
            boolean offline) {
        this.instance = instance;
        this.supervisor = supervisor;
        this.scratch = scratch;
        this.context = context;
        this.offline = offline;
        reports = new PropertyReports(instance.info());
    }

    public boolean exists() {
        return PluginSupervisor.stateOf(supervisor.plugin()) != null;
    }

    /** Returns a property that can be set and requested, or throws with the known URIs for a suggestion. */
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
        reports.request(
                property.uri(),
                value,
                () -> supervisor.send(
                        property.uri(), plugin -> propertiesOf(plugin).setProperty(property.uri(), value)));
        if (value instanceof PropertyValue.Text file
                && property.type() == PropertyType.PATH
                && !file.text().isEmpty()) {
            unconfirmedFiles.put(property.uri(), file);
        }
        changed();
        context.events().changed(new HostEvent.PropertyChanged(instance.number(), property.uri(), value));
    }

    /** Returns what is known of each property, by URI. It does not wait for a value that the plugin is still loading. */
    public Map<String, PropertyStatus> propertyStatuses() {
        Map<String, PropertyStatus> statuses = new LinkedHashMap<>();
        if (!instance.info().properties().isEmpty()) {
            context.control().run(this::captureIfUnknown);
        }
        instance.info()
                .properties()
                .forEach(property -> statuses.put(property.uri(), reports.statusOf(property.uri())));
        return statuses;
    }

    /** Returns the value that a property was last given or found to have, or null if none is known. It never waits. */
    public @Nullable PropertyValue latestValue(String uri) {
        return reports.latestOf(uri);
    }

    PropertyReports reports() {
        return reports;
    }

    /** Asks the plugin for a property, or for all of them if {@code property} is null. The values come as events. */
    public void requestProperty(@Nullable PropertyInfo property) {
        requireProperties();
        String uri = property == null ? null : property.uri();
        supervisor.send("get " + uri, plugin -> propertiesOf(plugin).requestProperty(uri));
    }

    /** Sets a configuration key of this instance alone, even if the key is global. */
    public void configure(String key, String value) {
        withPlugin(plugin -> {
            String warning = plugin.require(
                            ConfigureExtension.class, "this instance takes no configuration; that is for DSSI plugins")
                    .configure(key, value);
            if (!warning.isEmpty()) {
                context.events()
                        .report(new HostEvent.PluginLog(instance.number(), HostEvent.PluginLog.WARNING, warning));
            }
            captureWhenIdle();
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

    /** Returns the plugin's own text for a control's present value, or an empty string if it has none. */
    public String textOf(Control control) {
        StringBuilder text = new StringBuilder();
        withPlugin(plugin -> {
            TextExtension texts = plugin.extension(TextExtension.class);
            if (texts != null && control.port().index() >= 0) {
                text.append(texts.textOf(control.port().index(), control.get()));
            }
        });
        return text.toString();
    }

    public List<PresetInfo> programs() {
        ProgramExtension programs = supervisor.plugin().extension(ProgramExtension.class);
        return programs == null ? List.of() : programs.programs();
    }

    /** Returns the URI of the present program, or an empty string if there is none. */
    public String program() {
        ProgramExtension programs = supervisor.plugin().extension(ProgramExtension.class);
        return programs == null ? "" : programs.program();
    }

    public void loadPreset(String uri) {
        instance.onControlThread(() -> {
            Plugin.State preset = presetsOf(supervisor.plugin()).readPreset(uri);
            restore(preset, () -> instance.controls().applyPreset(preset.values()));
            captureWhenIdle(); // now, because the plugin's very next run may fault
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

    /**
     * Saves the state into {@code folder}, with copies of the files that it names. That folder will take the place of
     * {@code replaced}.
     */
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

    /** Restores the state that was saved in a folder. Does nothing if the folder holds no state for this plugin. */
    public void load(Path folder) {
        instance.onControlThread(() -> {
            Plugin.State state = read(folder);
            if (state != null) {
                restore(state);
            }
        });
    }

    void restore(Plugin.State state) {
        restore(state, () -> {});
        supervisor.noteRestored(state);
        captureWhenIdle(); // now, because the plugin's very next run may fault
    }

    /**
     * Returns the files that the last restored state or preset names and that do not exist. Saves go on naming them until
     * the user gives that property or key another value, or restores another state.
     */
    public List<Path> missingFiles() {
        StateExtension state = supervisor.plugin().extension(StateExtension.class);
        return state == null ? List.of() : state.missingFiles();
    }

    /**
     * Returns the state in memory, for {@link #adopt}. The host writes no file. If the plugin is stopped, absent or fails
     * to save, the snapshot has the last state that is known.
     */
    public Snapshot snapshot() {
        return context.control().call(() -> {
            if (!instance.isClosed()) {
                instance.recovery().idlePlugin();
                if (supervisor.lastState() == null || !instance.health().stopped()) {
                    supervisor.captureState();
                }
            }
            return new Snapshot(supervisor.lastState(), scratch);
        });
    }

    /** Returns the state as it was last captured, and asks the plugin only if that is out of date. Control thread only. */
    public Snapshot latest() {
        if (exists()) {
            captureIfUnknown();
        }
        return new Snapshot(exists() ? supervisor.lastState() : null, scratch);
    }

    /**
     * Restores a snapshot of the same plugin, which may come from another host. If the instance that it came from is
     * closed, the files that it made are gone. Otherwise the two share its scratch folder from now on, so either may be closed first, and a snapshot may be
     * adopted more than once.
     */
    public void adopt(Snapshot snapshot) {
        instance.onControlThread(() -> {
            scratch.share(snapshot.scratch);
            if (snapshot.state instanceof HeldFolder held && !(supervisor.plugin() instanceof AbsentPlugin)) {
                load(held.onDisk(() -> scratch.get().resolve("saved-state")));
            } else if (snapshot.state != null) {
                restore(snapshot.state);
            }
        });
    }

    /** Restores a state, and runs {@code setControls} so that its values reach the plugin together with that. */
    private void restore(Plugin.State state, Runnable setControls) {
        assert ControlThread.isCurrent();
        withPlugin(plugin -> {
            StateExtension target = plugin.extension(StateExtension.class);
            if (target == null) {
                setControls.run();
                return;
            }
            if (!state.properties(instance.info().properties()).isEmpty()
                    || !state.missingFiles().isEmpty()) {
                reports.clear();
            }
            if (target.needsPause(state)) {
                instance.whilePausedForState(() -> target.restore(state, setControls));
            } else {
                target.restore(state, setControls);
            }
        });
    }

    /** Schedules a capture of the state, which a replacement plugin gets after a fault. */
    void changed() {
        if (!offline && captureDue.compareAndSet(false, true)) {
            context.timers()
                    .after(
                            CAPTURE_DELAY_MILLIS,
                            () -> context.control().later(() -> {
                                captureDue.set(false);
                                captureWhenIdle();
                            }));
        }
    }

    /**
     * Schedules a capture that is reported as an edit if the state has changed. A window sends its plugin many messages
     * that change nothing.
     */
    void mayHaveChanged() {
        comparisonDue.set(true);
        changed();
    }

    /** Captures the state now if it has never been captured, or has changed since. */
    void captureIfUnknown() {
        if (supervisor.lastState() == null || captureDue.get()) {
            captureWhenIdle();
        }
    }

    private void capture() {
        boolean compare = comparisonDue.getAndSet(false);
        Plugin.State before = supervisor.lastState();
        Plugin.State fresh = supervisor.captureState();
        reports.noteIdle();
        if (fresh == null) {
            return;
        }
        reports.noteStored(fresh);
        restoreIgnoredFiles(fresh);
        // Equal states may still differ in the files that the plugin has written.
        if (compare && (!fresh.equals(before) || scratch.isInUse())) {
            context.events().report(new HostEvent.StateChanged(instance.number()));
        }
    }

    /** Gives a plugin the files that it has ignored through its state, if it is known to need that. */
    private void restoreIgnoredFiles(Plugin.State captured) {
        for (String property : List.copyOf(unconfirmedFiles.keySet())) {
            PropertyValue.Text file = unconfirmedFiles.remove(property);
            PropertyStatus status = reports.statusOf(property);
            Plugin.State latest = Objects.requireNonNullElse(supervisor.lastState(), captured);
            Plugin.State wanted = file == null
                            || file.equals(status.confirmed())
                            || !status.complaint().isEmpty()
                    ? null
                    : latest.withFile(instance.info().uri(), property, file.text());
            if (wanted != null) {
                restore(wanted);
                context.events().report(new HostEvent.StateChanged(instance.number()));
            }
        }
    }

    private void captureWhenIdle() {
        if (offline || instance.isClosed()) {
            return;
        }
        if (supervisor.plugin().isIdle()) {
            capture();
        } else if (instance.isRunning() && !instance.health().stopped()) {
            changed();
        }
    }
}

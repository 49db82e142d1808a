package dev.pedalhost.rack;

import dev.pedalhost.engine.Driver;
import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.engine.Services;
import dev.pedalhost.event.HostEvent;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.format.Format;
import dev.pedalhost.format.Plugin;
import dev.pedalhost.format.Surroundings;
import dev.pedalhost.kernel.Node;
import dev.pedalhost.plugin.PluginInfo;
import dev.pedalhost.plugin.PortInfo;
import dev.pedalhost.plugin.PortType;
import dev.pedalhost.plugin.PropertyInfo;
import dev.pedalhost.plugin.PropertyValue;
import dev.pedalhost.threads.Threads;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A plugin in the rack. Its methods are for any thread; those that change structure wait for the control thread. */
public final class Instance {
    private static final long SETTLE_MILLIS = 2000;
    private static final int LONGEST_LATENCY_SECONDS = 10;

    private final int number;
    private final String displayName;
    private final Services services;
    private final Driver driver;
    private final Format format;
    private final Supplier<Path> scratch;
    private final Seat seat;
    private final Node node;
    private final Controls controls;
    private final Outputs outputs;

    /** Held while a message goes to the plugin, and while the plugin is replaced or closed. */
    private final Object pluginLock = new Object();

    private volatile Plugin plugin;
    private volatile boolean active;
    private volatile boolean closed;
    private volatile int latency;
    private int period;

    /** Control thread. If it throws, the caller closes the seat and the node. */
    Instance(int number, String displayName, Rack.Context context, Format format, Seat seat, Node node) {
        this.number = number;
        this.displayName = displayName;
        this.services = context.services();
        this.driver = context.driver();
        this.format = format;
        this.scratch = () -> context.scratch().folderOf(number);
        this.seat = seat;
        this.node = node;
        controls = new Controls(number, node, services, this::followLatency);
        outputs = new Outputs(number, node, services, this::followLatency);
        node.listen(new NodeEvents(this, services.events()));
        period = driver.period();
        plugin = startPlugin(period);
    }

    private Plugin startPlugin(int frames) {
        return format.instantiate(
                node,
                new Surroundings(
                        driver.sampleRate(),
                        frames,
                        driver.priority(),
                        driver.isOffline(),
                        seat.jackClient(),
                        scratch));
    }

    /** Control thread. Lets the node run the plugin. */
    void install() {
        node.use(plugin.processor());
        node.resume();
    }

    public int number() {
        return number;
    }

    /** Empty if it was given none. */
    public String displayName() {
        return displayName;
    }

    public PluginInfo info() {
        return node.info();
    }

    public Controls controls() {
        return controls;
    }

    public Outputs outputs() {
        return outputs;
    }

    public RunTime runTime() {
        return RunTime.of(node.memory());
    }

    /** The longest of that many latest runs, in nanoseconds. */
    public int longestRecentRun(int runs) {
        return isRunning()
                ? Arrays.stream(node.memory().latestRunNanos(runs)).max().orElse(0)
                : 0;
    }

    /** The frames by which it delays its signal at present. */
    public int latency() {
        return latency;
    }

    public boolean isActive() {
        return active;
    }

    private boolean isRunning() {
        return active
                && !driver.isOffline()
                && (info().live() || services.kernel().isProcessing());
    }

    public void setActive(boolean wanted) {
        onControlThread(() -> {
            if (wanted != active) {
                activate(wanted);
                services.events().changed(new HostEvent.InstanceActivated(number, wanted));
            }
        });
    }

    /** Control thread. */
    void activate(boolean wanted) {
        if (wanted) {
            plugin.setActive(true);
        }
        seat.setActive(wanted);
        active = wanted;
        plugin.setActive(wanted);
        followHardware(wanted);
    }

    private void followHardware(boolean on) {
        for (PortInfo port : info().ports()) {
            if (port.is(PortInfo.Hint.RAW_MIDI_CLOCK) && port.input() && port.type() == PortType.MIDI) {
                driver.midi().followHardware(Engine.portOf(number, port.symbol()), on);
                return;
            }
        }
    }

    /** Runs the plugin for no frames, so that it is ready when it is first heard. */
    public void preRun() {
        onControlThread(() -> {
            if (isRunning()) {
                throw HostException.refused("instance " + number + " is running; deactivate it or turn processing off");
            }
            if (plugin.canRunEmpty()) {
                node.runEmpty();
            }
        });
    }

    /** A property that can be set and asked for. */
    public PropertyInfo property(String uri) {
        requireProperties();
        PropertyInfo property = info().property(uri);
        if (property == null) {
            List<String> known =
                    info().properties().stream().map(PropertyInfo::uri).toList();
            throw new HostException(Reason.UNKNOWN_URI, "instance " + number + " has no property " + uri, uri, known);
        }
        return property;
    }

    private void requireProperties() {
        if (!info().takesProperties()) {
            throw HostException.refused("instance " + number + " has no port for property messages");
        }
    }

    public void setProperty(PropertyInfo property, PropertyValue value) {
        send(target -> target.setProperty(property.uri(), value));
        services.events().changed(new HostEvent.PropertyChanged(number, property.uri(), value));
    }

    /** The value comes as an event. Null asks for all properties. */
    public void requestProperty(@Nullable PropertyInfo property) {
        requireProperties();
        send(target -> target.requestProperty(property == null ? null : property.uri()));
    }

    private void send(Consumer<Plugin> message) {
        synchronized (pluginLock) {
            requireOpen();
            message.accept(plugin);
        }
    }

    public void loadPreset(String uri) {
        onControlThread(() -> {
            try (Plugin.State preset = plugin.readPreset(uri)) {
                restore(preset);
                controls.applyPreset(preset.values());
            }
        });
    }

    public void savePreset(String label, Path folder, String file) {
        onControlThread(() -> {
            settle();
            plugin.savePreset(label, folder, file, controls.values());
        });
    }

    /** Empty if it has none. */
    public String licensee() {
        return services.control().call(() -> closed ? "" : plugin.licensee());
    }

    public boolean hasState() {
        return plugin.hasState();
    }

    Plugin plugin() {
        return plugin;
    }

    Seat seat() {
        return seat;
    }

    /** Control thread. */
    void restore(Plugin.State state) {
        if (plugin.hasState()) {
            settle();
            plugin.restore(state);
        }
    }

    /** Control thread. Waits until earlier messages have had their effect, so that what follows comes after them. */
    void settle() {
        Threads.await(SETTLE_MILLIS, () -> {
            if (!plugin.isSettled() && !isRunning()) {
                if (!plugin.canRunEmpty()) {
                    return true;
                }
                node.runEmpty();
            }
            return plugin.isSettled();
        });
    }

    /** Control thread. A plugin that was set up for another period is started afresh, with its state. */
    void adoptPeriod(int frames) {
        if (frames == period || !plugin.dependsOnPeriod()) {
            return;
        }
        settle();
        Plugin old = plugin;
        Plugin fresh = startPlugin(frames);
        try (Plugin.State state = old.capture()) {
            fresh.restore(state);
            fresh.setActive(active);
            node.use(fresh.processor());
        } catch (RuntimeException e) {
            fresh.close();
            throw e;
        }
        synchronized (pluginLock) {
            plugin = fresh;
        }
        period = frames;
        old.close();
    }

    private int presentLatency() {
        float reported = controls.isBypassedByHost() ? 0 : outputs.latency();
        return Math.round(Math.max(0, Math.min(reported, LONGEST_LATENCY_SECONDS * driver.sampleRate())));
    }

    private void followLatency() {
        if (presentLatency() != latency && !driver.isOffline()) { // a render asks after each cycle
            services.control().later(this::applyLatency);
        }
    }

    /** Control thread, before a render: takes in what it was sent, and learns its latency before the first frame. */
    public void prime() {
        settle();
        if (outputs.reportsLatency() && plugin.canRunEmpty()) {
            node.runEmpty();
            applyLatency();
        }
    }

    /** Control thread. Passes a change of latency on to the engine. */
    public void applyLatency() {
        int frames = presentLatency();
        if (!closed && frames != latency) {
            latency = frames;
            seat.setLatency(frames);
        }
    }

    /** Runs a job there, unless the instance is removed first. */
    void onControlThread(Runnable job) {
        services.control().run(() -> {
            requireOpen();
            job.run();
        });
    }

    private void requireOpen() {
        if (closed) {
            throw new HostException(Reason.NO_SUCH_INSTANCE, "instance " + number + " has just been removed");
        }
    }

    /** Control thread. */
    void close() {
        synchronized (pluginLock) {
            closed = true;
        }
        outputs.close();
        followHardware(false);
        seat.close();
        plugin.close();
        node.close();
    }
}

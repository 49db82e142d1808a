package dev.pedalhost.rack;

import static java.util.Objects.requireNonNull;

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
import dev.pedalhost.kernel.Handle;
import dev.pedalhost.kernel.Node;
import dev.pedalhost.kernel.NodeMemory;
import dev.pedalhost.plugin.PluginInfo;
import dev.pedalhost.plugin.PortInfo;
import dev.pedalhost.plugin.PortType;
import dev.pedalhost.plugin.PropertyInfo;
import dev.pedalhost.plugin.PropertyValue;
import dev.pedalhost.threads.Threads;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A plugin in the rack. Its methods are for any thread; those that change structure wait for the control thread. */
public final class Instance {
    private static final long SETTLE_MILLIS = 2000;
    private static final long REMEMBER_MILLIS = 250;
    private static final int LONGEST_LATENCY_SECONDS = 10;

    /** {@code cause} is that of the last fault, or empty. While it is {@code stopped}, the dry signal passes. */
    public record Health(int faults, String cause, boolean stopped) {}

    private final int number;
    private final String displayName;
    private final Services services;
    private final Driver driver;
    private final Scratch.Lease scratch;
    private final Node node;
    private final Controls controls;
    private final Outputs outputs;
    private final PluginKeeper keeper;
    private final AtomicBoolean rememberDue = new AtomicBoolean();
    private volatile boolean active;
    private volatile boolean closed;
    private volatile int latency;
    private int period;
    private @Nullable Seat seat;

    /** Control thread. It takes the node over. It is offstage, where nobody hears its events, and has no seat or plugin yet. */
    Instance(int number, String displayName, Rack.Context context, Format format, Node node) {
        Services shared = context.services();
        this.number = number;
        this.displayName = displayName;
        this.services = new Services(shared.events().branch(), shared.control(), shared.timers(), shared.kernel());
        this.driver = context.driver();
        this.scratch = context.scratch().lease(number);
        this.node = node;
        services.events().setMuted(true);
        controls = new Controls(number, node, services, this::followLatency);
        outputs = new Outputs(number, node, services, this::followLatency);
        keeper = new PluginKeeper(node, context.quarantine(), () -> {
            period = driver.period();
            Handle client = seat == null || driver.isLost() ? null : seat.jackClient();
            return format.instantiate(
                    node,
                    new Surroundings(
                            driver.sampleRate(), period, driver.priority(), driver.isOffline(), client, scratch));
        });
        node.listen(new NodeEvents(this, services.events()));
    }

    /** Control thread. */
    public void take(Seat empty) {
        seat = empty;
        empty.install(node);
        if (latency > 0) {
            empty.setLatency(latency);
        }
    }

    /** Control thread. */
    void start() {
        keeper.start();
    }

    /** Control thread. Its events are heard from now on. */
    void enter(boolean wanted) {
        services.events().setMuted(false);
        activate(wanted);
        recover();
    }

    /** Control thread. It may sound on, but is no longer anyone's concern. */
    void leave() {
        services.events().setMuted(true);
        controls.gone = true;
        outputs.close();
        if (active) {
            followHardware(false);
        }
        active = false;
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

    public Health health() {
        return keeper.health();
    }

    public NodeMemory.Misdeeds misdeeds() {
        return node.memory().misdeeds();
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
                && !driver.isLost()
                && (info().live() || services.kernel().isProcessing());
    }

    public void setActive(boolean wanted) {
        onControlThread(() -> {
            if (wanted != active) {
                driver.requireServer();
                activate(wanted);
                services.events().changed(new HostEvent.InstanceActivated(number, wanted));
            }
        });
    }

    private void activate(boolean wanted) {
        if (wanted) {
            plugin().setActive(true);
        }
        seat().setActive(wanted);
        active = wanted;
        plugin().setActive(wanted);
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
            if (plugin().canRunEmpty()) {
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
        requireOpen(keeper.send(target -> target.setProperty(property.uri(), value)));
        rememberSoon();
        services.events().changed(new HostEvent.PropertyChanged(number, property.uri(), value));
    }

    /** The value comes as an event. Null asks for all properties. */
    public void requestProperty(@Nullable PropertyInfo property) {
        requireProperties();
        requireOpen(keeper.send(target -> target.requestProperty(property == null ? null : property.uri())));
    }

    public void loadPreset(String uri) {
        onControlThread(() -> {
            try (Plugin.State preset = plugin().readPreset(uri)) {
                restore(preset);
                controls.applyPreset(preset.values());
            }
        });
    }

    public void savePreset(String label, Path folder, String file) {
        onControlThread(() -> settled().savePreset(label, folder, file, controls.values()));
    }

    /** Saves its state, with copies of the files that it names, in a folder that is to take the place of another. */
    public void saveWhole(Path folder, Path replaced) {
        onControlThread(() -> {
            Plugin plugin = settled();
            keeper.atOwnRisk(() -> plugin.saveWhole(folder, replaced));
        });
    }

    /** A folder without state changes nothing. */
    public void loadState(Path folder) {
        onControlThread(() -> {
            try (Plugin.State state = plugin().readState(folder)) {
                if (state != null) {
                    restore(state);
                }
            }
        });
    }

    /** Empty if it has none. */
    public String licensee() {
        return services.control().call(() -> closed ? "" : settled().licensee());
    }

    public boolean hasState() {
        return plugin().hasState();
    }

    Plugin plugin() {
        return keeper.plugin();
    }

    /** Control thread. */
    public Seat seat() {
        return requireNonNull(seat);
    }

    /** Control thread. */
    void restore(Plugin.State state) {
        if (hasState()) {
            settled();
            keeper.restore(state);
            if (!driver.isOffline() && plugin().isSettled()) {
                keeper.remember(); // its very next run may fault
            }
            rememberSoon();
        }
    }

    /** Control thread. The plugin, sound, and with earlier messages taken in, so that what follows comes after them. */
    Plugin settled() {
        Threads.await(SETTLE_MILLIS, () -> {
            recover();
            if (plugin().isSettled() || health().stopped() || (!isRunning() && !plugin().canRunEmpty())) {
                return true;
            }
            if (!isRunning()) {
                node.runEmpty();
            }
            return false;
        });
        return plugin();
    }

    /** Its state has changed. A render needs none, since it restarts nothing. */
    void rememberSoon() {
        if (hasState() && !driver.isOffline() && rememberDue.compareAndSet(false, true)) {
            services.timers().after(REMEMBER_MILLIS, () -> services.control().later(this::remember));
        }
    }

    private void remember() {
        rememberDue.set(false);
        if (!closed && plugin().isSettled()) {
            keeper.remember();
        } else if (!closed && isRunning() && !health().stopped()) {
            rememberSoon();
        }
    }

    /** The kernel says that the plugin has faulted. */
    void recoverSoon() {
        if (driver.isOffline()) {
            recover(); // a render hears the kernel on the control thread
        } else {
            services.control().later(this::recover);
        }
    }

    /** One that is ringing out is not worth a restart. */
    private void recover() {
        String cause = closed ? null : keeper.recover(active, !driver.isOffline() && !controls.gone);
        if (cause != null) {
            HostEvent.Fault.Outcome outcome =
                    health().stopped() ? HostEvent.Fault.Outcome.BYPASSED : HostEvent.Fault.Outcome.RESTARTED;
            services.events()
                    .report(new HostEvent.Fault(number, info().summary().name(), cause, outcome));
            applyLatency();
        }
    }

    /** Control thread. A plugin that was set up for another period is started afresh, with its state. */
    public void adoptPeriod(int frames) {
        if (frames != period && plugin().dependsOnPeriod() && settled().dependsOnPeriod()) {
            keeper.renew(active);
        }
    }

    /** Control thread, before it is first heard: takes in what it was sent, and learns its latency. */
    public void prime() {
        if (settled().canRunEmpty() && outputs.reportsLatency()) {
            node.runEmpty();
            applyLatency();
        }
    }

    private int presentLatency() {
        float reported = controls.isBypassedByHost() || health().stopped() ? 0 : outputs.latency();
        return Math.round(Math.max(0, Math.min(reported, LONGEST_LATENCY_SECONDS * driver.sampleRate())));
    }

    private void followLatency() {
        if (presentLatency() != latency && !driver.isOffline()) { // a render asks after each cycle
            services.control().later(this::applyLatency);
        }
    }

    /** Control thread. Passes a change of latency on to the engine. */
    public void applyLatency() {
        int frames = presentLatency();
        if (!closed && frames != latency) {
            latency = frames;
            if (seat != null && !driver.isLost()) {
                seat.setLatency(frames);
            }
        }
    }

    /** Runs a job there, unless the instance is removed first. */
    void onControlThread(Runnable job) {
        services.control().run(() -> {
            requireOpen(!closed);
            recover();
            job.run();
        });
    }

    private void requireOpen(boolean open) {
        if (!open) {
            throw new HostException(Reason.NO_SUCH_INSTANCE, "instance " + number + " has just been removed");
        }
    }

    /** Control thread. */
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        leave();
        if (seat != null) {
            seat.close();
        }
        keeper.close();
        scratch.release(hasState());
    }
}

package dev.pedalhost.core.rack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.NodeMemory;
import dev.pedalhost.core.isolation.Isolator;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.Plugin;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A plugin in the rack, with a part for each of its subjects. It owns the node, the engine slot and the plugin. Any
 * thread may use it, except for the methods that assert the control thread.
 */
public final class Instance {
    /**
     * The record of a plugin's faults. {@code cause} is that of the last fault, or empty. While {@code stopped} is
     * true, the dry signal passes in the plugin's place.
     */
    public record Health(int faults, String cause, boolean stopped) {}

    private final int number;
    private final HostContext context;
    private final Driver driver;
    private final ScratchFolders.Folder scratch;
    private final Node node;
    private final InstanceLatency latency;
    private final Controls controls;
    private final Outputs outputs;
    private final PluginSupervisor supervisor;
    private final FaultRecovery recovery;
    private final InstanceIsolation isolation;
    private final InstanceMidi midi;
    private final PluginState state;
    private final PluginWindow window;
    private volatile String displayName;
    private volatile Object identity = new Object();
    private volatile boolean active;
    private volatile boolean closed;
    private boolean settled;

    /** The period that the plugin was started with, or was last told of. */
    private int period;

    /** The DC offset that each audio input has while nobody plays, as far as that is known. */
    private float[] idleInputs;

    private volatile @Nullable EngineSlot engineSlot;

    /** Makes an instance that has no engine slot and no plugin yet. Its events are muted until it enters the rack. A
     * stand-in has no format. */
    Instance(int number, String displayName, Rack.Shared shared, @Nullable Format format, Node node) {
        assert ControlThread.isCurrent();
        HostContext host = shared.context();
        this.number = number;
        this.displayName = displayName;
        this.context = new HostContext(host.events().child(), host.control(), host.timers(), host.kernel());
        this.driver = shared.driver();
        this.scratch = shared.scratch().folderFor(number);
        this.node = node;
        context.events().setMuted(true);
        latency = new InstanceLatency(this, node, context.control(), driver);
        controls = new Controls(number, node, context, latency::updateSoon);
        outputs = new Outputs(number, node, context, latency::updateSoon);
        supervisor = new PluginSupervisor(
                node,
                shared.quarantine(),
                () -> instantiate(requireNonNull(format), shared.isolator(), host.events()::warn),
                fresh -> settlerOf(fresh).settle(),
                context.events()::warn);
        recovery = new FaultRecovery(this, node, supervisor, context, driver.isOffline());
        isolation = new InstanceIsolation(this, supervisor, shared);
        midi = new InstanceMidi(this, node, supervisor, driver.midi());
        state = new PluginState(this, supervisor, scratch, context, driver.isOffline());
        window = new PluginWindow(this, supervisor, context, driver.sampleRate(), shared.configurer());
        idleInputs = new float[node.info().audioPorts(true).size()];
        node.setInCycles(this::isRunning);
        node.listen(new NodeEvents(this, context.events()));
    }

    private Plugin instantiate(Format format, Isolator isolator, Consumer<String> warnings) {
        period = driver.period();
        boolean isolated = isolation.applies();
        Handle client = isolated || engineSlot == null || driver.isLost() ? null : engineSlot.jackClient();
        InstantiationContext place = new InstantiationContext(
                driver.sampleRate(), period, driver.priority(), driver.isOffline(), isolated, client, scratch);
        return isolated ? isolator.instantiate(format, node, place, warnings) : format.instantiate(node, place);
    }

    /** Installs its node in an empty engine slot, which it owns from now on. */
    public void install(EngineSlot empty) {
        assert ControlThread.isCurrent();
        engineSlot = empty;
        empty.install(node);
        if (latency.frames() > 0) {
            empty.setLatency(latency.frames());
        }
    }

    void start() {
        supervisor.start();
    }

    /** Unmutes the instance's events and sets whether it is active. Called when it is put into the rack. */
    void enter(boolean wanted) {
        context.events().setMuted(false);
        activate(wanted);
        recovery.recover();
    }

    /**
     * Mutes the instance's events and closes its window. Called when it is taken out of the rack; it may still ring
     * out.
     */
    void leave() {
        window.dismiss();
        context.events().setMuted(true);
        controls.gone = true;
        outputs.close();
        if (active) {
            midi.followHardware(false);
        }
        active = false;
    }

    public int number() {
        return number;
    }

    /** Returns a token that tells it from other instances with the same number, and that survives a restart of JACK. */
    public Object identity() {
        return identity;
    }

    /** Takes over the identity of the instance that it replaces, after a restart of JACK or an undo. */
    public void inheritIdentity(Object predecessor) {
        identity = predecessor;
    }

    /** Returns the name that the user gave it, or an empty string. */
    public String displayName() {
        return displayName;
    }

    /** Changes that name. Its ports in JACK keep their labels until the board is loaded again. */
    public void rename(String name) {
        Rack.checkName(name);
        displayName = name;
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

    public PluginState state() {
        return state;
    }

    public PluginWindow window() {
        return window;
    }

    public InstanceMidi midi() {
        return midi;
    }

    public InstanceLatency latency() {
        return latency;
    }

    public InstanceIsolation isolation() {
        return isolation;
    }

    FaultRecovery recovery() {
        return recovery;
    }

    Plugin plugin() {
        return supervisor.plugin();
    }

    public Health health() {
        return supervisor.health();
    }

    public NodeMemory.FaultCounters faultCounters() {
        return node.memory().faultCounters();
    }

    public RunTime runTime() {
        return RunTime.of(node.memory());
    }

    /** Returns the longest time, in nanoseconds, that any of the plugin's last {@code runs} runs took. */
    public int longestRecentRun(int runs) {
        return isRunning()
                ? Arrays.stream(node.memory().latestRunNanos(runs)).max().orElse(0)
                : 0;
    }

    /** Returns the pipeline stage in which it runs, counted from 1. */
    public int stage() {
        EngineSlot slot = engineSlot;
        return slot == null ? 1 : slot.stage();
    }

    boolean hasEngineSlot() {
        return engineSlot != null;
    }

    public EngineSlot engineSlot() {
        assert ControlThread.isCurrent();
        return requireNonNull(engineSlot);
    }

    public boolean isActive() {
        return active;
    }

    boolean isClosed() {
        return closed;
    }

    /** Returns whether cycles reach its plugin without the host asking for them. */
    boolean isRunning() {
        return active
                && !driver.isOffline()
                && !driver.isLost()
                && (info().has(PluginInfo.Trait.LIVE) || context.kernel().isProcessing());
    }

    public void setActive(boolean wanted) {
        onControlThread(() -> {
            if (wanted != active) {
                driver.requireServer();
                activate(wanted);
                context.events().changed(new HostEvent.InstanceActivated(number, wanted));
            }
        });
    }

    private void activate(boolean wanted) {
        if (wanted) {
            supervisor.setActive(true);
        } else {
            node.releaseNotes();
        }
        if (wanted && !settled && context.kernel().isProcessing()) {
            settle(idleInputs);
        }
        engineSlot().setActive(wanted);
        active = wanted;
        supervisor.setActive(wanted);
        midi.followHardware(wanted);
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

    /** Tells the plugin of a new period, or restarts it with its state if it cannot follow. */
    public void adoptPeriod(int frames) {
        assert ControlThread.isCurrent();
        if (frames == period) {
            return;
        }
        if (plugin().needsRestartFor(frames) && recovery.idlePlugin().needsRestartFor(frames)) {
            supervisor.renew(active);
        } else if (!health().stopped() && node.fault() == null) {
            supervisor.callUnguarded(() -> plugin().adoptPeriod(frames));
            period = frames;
        }
    }

    /** Gives a plugin that is tried again what came while it was stopped: a saved state that only a stand-in took, its isolation, and the period. */
    void catchUp() {
        if (supervisor.lastState() instanceof HeldFolder held) {
            state.load(held.onDisk(() -> scratch.get().resolve("saved-state")));
        }
        if (isolation.isMisplaced()) {
            supervisor.renew(active);
        }
        adoptPeriod(driver.period());
    }

    /**
     * Prepares the instance for its first cycle: the plugin handles the messages that it was sent, and reports its
     * latency.
     */
    public void prime() {
        supervisor.callUnguarded(recovery.idlePlugin()::prime);
        if (plugin().canRunEmpty() && outputs.reportsLatency()) {
            node.runEmpty();
            latency.update();
        }
    }

    /**
     * Lets the plugin settle before it is first heard, and returns what it then puts out. A render does without this, so that
     * it gives the same samples as any other host.
     *
     * @param inputLevels the DC offset at each audio input
     */
    public IdleOutput settle(float[] inputLevels) {
        settled = true;
        idleInputs = inputLevels.clone();
        if (driver.isOffline()) {
            return IdleOutput.silence(info().audioPorts(false).size());
        }
        IdleOutput output = settlerOf(plugin()).settle();
        latency.update();
        return output;
    }

    /** Looks after the files that its state lacks, as {@link MissingFileWatch} describes. */
    public void watchMissingFiles() {
        new MissingFileWatch(this, node, supervisor, context, () -> settlerOf(plugin())).begin();
    }

    private Settler settlerOf(Plugin plugin) {
        return new Settler(node, plugin, driver.sampleRate(), idleInputs);
    }

    /** Runs a restore that must not overlap the plugin's run. A plugin that is heard fades back in once its worker is done. */
    void whilePausedForState(Runnable restore) {
        node.whilePaused(() -> {
            restore.run();
            if (isRunning()) {
                settlerOf(plugin()).finishWork();
            }
        });
    }

    /** Runs a job on the control thread and waits for it. Throws if the instance is removed first. */
    public void onControlThread(Runnable job) {
        context.control().run(() -> {
            if (closed) {
                throw new HostException(Reason.NO_SUCH_INSTANCE, "instance " + number + " has just been removed");
            }
            recovery.recover();
            job.run();
        });
    }

    public void close() {
        assert ControlThread.isCurrent();
        if (closed) {
            return;
        }
        closed = true;
        leave();
        if (engineSlot != null) {
            engineSlot.close();
        }
        supervisor.close();
        scratch.release(state.exists());
    }
}

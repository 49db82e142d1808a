package dev.pedalhost.core.rack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.NodeMemory;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.Plugin;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A plugin in the rack. Its methods are for any thread; those that change structure wait for the control thread. */
public final class Instance {
    private static final long SETTLE_MILLIS = 2000;
    private static final int MAX_LATENCY_SECONDS = 10;

    /** {@code cause} is that of the last fault, or empty. While it is {@code stopped}, the dry signal passes. */
    public record Health(int faults, String cause, boolean stopped) {}

    private final int number;
    private final String displayName;
    private final HostContext context;
    private final Driver driver;
    private final ScratchFolders.Lease scratch;
    private final Node node;
    private final Controls controls;
    private final Outputs outputs;
    private final PluginSupervisor supervisor;
    private final PluginState state;
    private final PluginWindow window;
    private volatile boolean active;
    private volatile boolean closed;
    private volatile int latency;
    private int period;
    private @Nullable EngineSlot engineSlot;

    /** Control thread. It takes the node over. It is offstage, where nobody hears its events, and has no seat or plugin yet. */
    Instance(int number, String displayName, Rack.Shared shared, Format format, Node node) {
        HostContext host = shared.context();
        this.number = number;
        this.displayName = displayName;
        this.context = new HostContext(host.events().branch(), host.control(), host.timers(), host.kernel());
        this.driver = shared.driver();
        this.scratch = shared.scratch().lease(number);
        this.node = node;
        context.events().setMuted(true);
        controls = new Controls(number, node, context, this::followLatency);
        outputs = new Outputs(number, node, context, this::followLatency);
        supervisor = new PluginSupervisor(node, shared.quarantine(), () -> {
            period = driver.period();
            Handle client = engineSlot == null || driver.isLost() ? null : engineSlot.jackClient();
            return format.instantiate(
                    node,
                    new InstantiationContext(
                            driver.sampleRate(), period, driver.priority(), driver.isOffline(), client, scratch));
        });
        state = new PluginState(this, supervisor, context, driver.isOffline());
        window = new PluginWindow(this, supervisor, context, driver.sampleRate(), shared.configurer());
        node.listen(new NodeEvents(this, context.events()));
    }

    /** Control thread. */
    public void take(EngineSlot empty) {
        engineSlot = empty;
        empty.install(node);
        if (latency > 0) {
            empty.setLatency(latency);
        }
    }

    /** Control thread. */
    void start() {
        supervisor.start();
    }

    /** Control thread. Its events are heard from now on. */
    void enter(boolean wanted) {
        context.events().setMuted(false);
        activate(wanted);
        recover();
    }

    /** Control thread. It may sound on, but is no longer anyone's concern. */
    void leave() {
        window.dismiss();
        context.events().setMuted(true);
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

    public PluginState state() {
        return state;
    }

    public PluginWindow window() {
        return window;
    }

    public Health health() {
        return supervisor.health();
    }

    public NodeMemory.FaultCounters faultCounters() {
        return node.memory().faultCounters();
    }

    /** How many MIDI messages its plugin has been given, clock aside. */
    public long midiEvents() {
        return node.memory().midiEvents();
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

    boolean isClosed() {
        return closed;
    }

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
            plugin().setActive(true);
        }
        engineSlot().setActive(wanted);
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

    /** As if it had come to the plugin's MIDI inputs, on a channel that it listens to. */
    public void sendMidi(int status, int first, int second) {
        if (status < 0x80 || status >= 0xF0 || (first | second) < 0 || (first | second) > 0x7F) {
            throw HostException.refused("a status is from 128 to 239, and data from 0 to 127");
        }
        if (!info().takesMidi() || !active) {
            throw HostException.refused(
                    "instance " + number + (info().takesMidi() ? " is not running" : " has no MIDI input"));
        }
        byte[] bytes = {(byte) status, (byte) first, (byte) second};
        byte[] message = (status & 0xE0) == 0xC0 ? Arrays.copyOf(bytes, 2) : bytes;
        supervisor.lend(unused -> node.sendMidi(message));
    }

    /** Empty if it has none. */
    public String licensee() {
        return context.control().call(() -> closed ? "" : settled().licensee());
    }

    Plugin plugin() {
        return supervisor.plugin();
    }

    /** Control thread. */
    public EngineSlot engineSlot() {
        return requireNonNull(engineSlot);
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

    /** The kernel says that the plugin has faulted. */
    void recoverSoon() {
        if (driver.isOffline()) {
            recover(); // a render hears the kernel on the control thread
        } else {
            context.control().later(this::recover);
        }
    }

    /** One that is ringing out is not worth a restart. */
    private void recover() {
        String cause = closed ? null : supervisor.recover(active, !driver.isOffline() && !controls.gone);
        if (cause != null) {
            HostEvent.Fault.Outcome outcome =
                    health().stopped() ? HostEvent.Fault.Outcome.BYPASSED : HostEvent.Fault.Outcome.RESTARTED;
            context.events().report(new HostEvent.Fault(number, info().summary().name(), cause, outcome));
            applyLatency();
        }
    }

    /** Control thread. A plugin that was set up for another period is started afresh, with its state. */
    public void adoptPeriod(int frames) {
        if (frames != period && plugin().dependsOnPeriod() && settled().dependsOnPeriod()) {
            supervisor.renew(active);
        }
    }

    /** Control thread, before it is first heard: takes in what it was sent, and learns its latency. */
    public void prime() {
        supervisor.callUnguarded(settled()::prime);
        if (plugin().canRunEmpty() && outputs.reportsLatency()) {
            node.runEmpty();
            applyLatency();
        }
    }

    private int presentLatency() {
        float reported = controls.isBypassedByHost() || health().stopped() ? 0 : outputs.latency();
        return Math.round(Math.max(0, Math.min(reported, MAX_LATENCY_SECONDS * driver.sampleRate())));
    }

    private void followLatency() {
        if (presentLatency() != latency && !driver.isOffline()) { // a render asks after each cycle
            context.control().later(this::applyLatency);
        }
    }

    /** Control thread. Passes a change of latency on to the engine. */
    public void applyLatency() {
        int frames = presentLatency();
        if (!closed && frames != latency) {
            latency = frames;
            if (engineSlot != null && !driver.isLost()) {
                engineSlot.setLatency(frames);
            }
        }
    }

    /** Runs a job there, unless the instance is removed first. */
    public void onControlThread(Runnable job) {
        context.control().run(() -> {
            if (closed) {
                throw new HostException(Reason.NO_SUCH_INSTANCE, "instance " + number + " has just been removed");
            }
            recover();
            job.run();
        });
    }

    /** Control thread. */
    public void close() {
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

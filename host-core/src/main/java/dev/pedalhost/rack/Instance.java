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
import dev.pedalhost.threads.Threads;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A plugin in the rack. Its methods are for any thread; those that change structure wait for the control thread. */
public final class Instance {
    private static final long SETTLE_MILLIS = 2000;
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
    private final PluginState state;
    private final PluginWindow window;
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
        state = new PluginState(this, keeper, services, driver.isOffline());
        window = new PluginWindow(this, keeper, services, driver.sampleRate(), context.configurer());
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
        window.dismiss();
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

    public PluginState state() {
        return state;
    }

    public PluginWindow window() {
        return window;
    }

    public Health health() {
        return keeper.health();
    }

    public NodeMemory.Misdeeds misdeeds() {
        return node.memory().misdeeds();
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
                && (info().has(PluginInfo.Trait.LIVE) || services.kernel().isProcessing());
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
        keeper.lend(unused -> node.sendMidi(message));
    }

    /** Empty if it has none. */
    public String licensee() {
        return services.control().call(() -> closed ? "" : settled().licensee());
    }

    Plugin plugin() {
        return keeper.plugin();
    }

    /** Control thread. */
    public Seat seat() {
        return requireNonNull(seat);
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
        keeper.atOwnRisk(settled()::prime);
        if (plugin().canRunEmpty() && outputs.reportsLatency()) {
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
        if (seat != null) {
            seat.close();
        }
        keeper.close();
        scratch.release(state.exists());
    }
}

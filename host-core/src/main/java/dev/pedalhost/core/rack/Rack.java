package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.isolation.Isolator;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Format;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds all instances of a host, by number. Looking one up never waits; adding and removing happen on the control
 * thread.
 */
public final class Rack {
    /** The first instance number of the tools, which outlast board changes. */
    public static final int FIRST_TOOL = 9990;

    /** The number that stands for the transport. */
    public static final int TRANSPORT = 9995;

    private static final int CAPACITY = 10_000;

    /** Sets a configuration key of an instance, as {@link #configure} does. */
    @FunctionalInterface
    interface Configurer {
        void configure(int number, String key, String value);
    }

    /** The parts of the host that all instances share. */
    record Shared(
            HostContext context,
            Driver driver,
            ScratchFolders scratch,
            Quarantine quarantine,
            Isolator isolator,
            Configurer configurer) {}

    private final Shared shared;
    private final HostContext context;
    private final Catalogue catalogue;

    /** The controls of the transport and of the rig. It does not change once the host is open. */
    private final Map<String, Control> transportControls = new LinkedHashMap<>();

    private final AtomicReferenceArray<@Nullable Instance> instances = new AtomicReferenceArray<>(CAPACITY);

    public Rack(
            HostContext context,
            Driver driver,
            ScratchFolders scratch,
            Quarantine quarantine,
            Isolator isolator,
            Catalogue catalogue,
            List<Control> ofTransport) {
        this.shared = new Shared(context, driver, scratch, quarantine, isolator, this::configure);
        this.context = context;
        this.catalogue = catalogue;
        addHostControls(ofTransport);
        context.kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void serverGone() {
                instances().forEach(instance -> instance.window().dismiss());
            }

            @Override
            public void periodChanged(int frames) {
                context.control()
                        .later(() -> HostException.tryEach(
                                instances(),
                                instance -> instance.adoptPeriod(shared.driver().period())));
            }
        });
    }

    /** Adds controls under the transport's number. Call it only while the host is being opened. */
    public void addHostControls(List<Control> controls) {
        controls.forEach(control -> transportControls.put(control.symbol(), control));
    }

    public @Nullable Instance find(int number) {
        return number >= 0 && number < CAPACITY ? instances.get(number) : null;
    }

    public Instance get(int number) {
        Instance instance = find(number);
        if (instance == null) {
            throw missing(number, "there is no instance " + number);
        }
        return instance;
    }

    /** Returns the failure for a number that has no plugin. The transport's number gets a message of its own. */
    public static HostException missing(int number, String message) {
        return number == TRANSPORT
                ? HostException.refused("instance " + TRANSPORT + " is the transport, not a plugin")
                : new HostException(Reason.NO_SUCH_INSTANCE, message);
    }

    /** Returns a control of an instance or of the transport. Throws if there is no such control. */
    public Control control(int number, String symbol) {
        if (number != TRANSPORT) {
            return get(number).controls().get(symbol);
        }
        Control control = transportControls.get(symbol);
        if (control == null) {
            throw Controls.unknown(number, "control", symbol, transportControls.keySet());
        }
        return control;
    }

    /** Returns all instances, in order of number. */
    public List<Instance> instances() {
        List<Instance> all = new ArrayList<>();
        for (int number = 0; number < CAPACITY; number++) {
            Instance instance = instances.get(number);
            if (instance != null) {
                all.add(instance);
            }
        }
        return all;
    }

    /** Runs a job so that all values that it sets take effect in the same cycle. The job must be quick. */
    public void together(Runnable job) {
        context.kernel().together(job);
    }

    /** Releases an instance's plugin from quarantine, so that it may run in the host's process again. */
    public void releaseFromQuarantine(int number) {
        shared.quarantine().release(get(number).info().uri());
    }

    public void configure(int number, String key, String value) {
        context.control().run(() -> GlobalKeys.configure(get(number), instances(), key, value));
    }

    /** Starts a plugin and adds it to the rack. A failure leaves nothing behind. {@code displayName} may be empty. */
    public Instance add(String uri, int number, String displayName, boolean active) {
        return add(uri, number, displayName, active, false);
    }

    /** Adds a plugin that is isolated from its start, if {@code isolated} is set. */
    public Instance add(String uri, int number, String displayName, boolean active, boolean isolated) {
        return add(() -> catalogue.describe(uri), number, displayName, active, isolated);
    }

    /** Adds a stand-in for a plugin that cannot run. It passes the dry signal, and keeps the state that it is given. */
    public Instance addStandIn(PluginInfo plugin, int number, String displayName, boolean active) {
        return add(plugin::asMissing, number, displayName, active, false);
    }

    private Instance add(
            Supplier<PluginInfo> plugin, int number, String displayName, boolean active, boolean isolated) {
        return context.control().call(() -> {
            if (number == TRANSPORT || find(number) != null) {
                throw new HostException(Reason.INSTANCE_EXISTS, "instance " + number + " exists already");
            }

            if (number < 0 || number >= CAPACITY) {
                throw new HostException(
                        Reason.INSTANCE_OUT_OF_RANGE, "instance numbers go from 0 to " + (CAPACITY - 1));
            }
            checkName(displayName);
            shared.driver().requireServer();
            Instance instance = start(
                    plugin.get(),
                    number,
                    displayName,
                    isolated,
                    user -> user.accept(shared.driver().engine().openSlot(number, displayName)));
            try {
                if (instance.info().has(PluginInfo.Trait.CONFIGURATION)
                        && !instance.health().stopped()) {
                    GlobalKeys.inherit(instance, instances());
                }
                put(instance, active);
            } catch (RuntimeException e) {
                instance.close();
                throw e;
            }
            return instance;
        });
    }

    /**
     * Starts an instance that is not in the rack yet.
     *
     * @param slotSource opens an engine slot, now or later, and passes it to the consumer that it is given
     */
    public Instance start(
            PluginInfo plugin,
            int number,
            String displayName,
            boolean isolated,
            Consumer<Consumer<EngineSlot>> slotSource) {
        assert ControlThread.isCurrent();
        shared.driver().requireServer();
        Format format = plugin.has(PluginInfo.Trait.MISSING)
                ? null
                : catalogue.find(plugin.uri()).format();
        Node node = new Node(context.kernel(), plugin, shared.driver().sampleRate());
        Instance instance = new Instance(number, displayName, shared, format, node);
        try {
            // The slot is opened before the plugin starts, because jackd is quicker with requests that come in one
            // cycle.
            slotSource.accept(instance::install);
            instance.isolation().chooseAhead(isolated);
            instance.start();
            return instance;
        } catch (RuntimeException e) {
            instance.close();
            throw e;
        }
    }

    public static void checkName(String displayName) {
        if (displayName.length() > 200 || displayName.chars().anyMatch(Character::isISOControl)) {
            throw HostException.refused("a name is one line of at most 200 characters");
        }
    }

    /** Puts a started instance, which has an engine slot, into the rack. Its number must be free. */
    public void put(Instance instance, boolean active) {
        assert ControlThread.isCurrent();
        instance.enter(active);
        instances.set(instance.number(), instance);
        context.events()
                .changed(new HostEvent.InstanceAdded(
                        instance.number(), instance.info().uri(), active));
    }

    /**
     * Takes an instance out of the rack, and leaves closing it to the caller. Its CV mappings must have stopped running
     * by now.
     */
    public void takeOut(Instance instance) {
        assert ControlThread.isCurrent();
        instances.set(instance.number(), null);
        instance.leave();
        context.events().changed(new HostEvent.InstanceRemoved(instance.number()));
    }

    /** Removes and closes an instance. Does nothing if there is no instance with that number. */
    public void remove(int number) {
        context.control().run(() -> {
            Instance instance = number == TRANSPORT ? get(number) : find(number);
            if (instance != null) {
                instances.set(number, null);
                instance.close();
                takeOut(instance);
            }
        });
    }

    /** Returns the instances that make up the board, which are all but the tools. */
    public List<Instance> board() {
        return instances().stream()
                .filter(instance -> instance.number() < FIRST_TOOL)
                .toList();
    }

    /** Removes all instances, or all but the tools. */
    public void clear(boolean toolsToo) {
        context.control().run(() -> {
            List<Instance> leaving = toolsToo ? instances() : board();
            shared.driver()
                    .engine()
                    .fadeOut(leaving.stream().map(Instance::engineSlot).toList());
            leaving.forEach(instance -> remove(instance.number()));
        });
    }

    /** Ends every note in every instance, and behind the host's MIDI outputs. It never waits. */
    public void panic() {
        instances().forEach(instance -> instance.midi().panic());
        shared.driver().midi().panic();
    }
}

package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KeepAlive;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.LicenceExtension;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PropertyExtension;
import dev.pedalhost.core.plugin.StateExtension;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowExtension;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import dev.pedalhost.core.plugin.lv2.ui.UiFeatures;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One LV2 instance, from instantiation to cleanup. */
final class Lv2Plugin implements Plugin, PropertyExtension, WindowExtension, LicenceExtension {
    static final String STATE_FILE = "effect.ttl";

    /** The index of get_licensee among the functions of MOD's licence interface. */
    private static final int GET_LICENSEE = 1;

    /** The index of set among the functions of the options interface. */
    private static final int SET_OPTIONS = 1;

    private final World world;

    private final Description description;
    private final Node node;
    private final PathFeatures paths;
    private final @Nullable Worker worker;
    private final Handle instance;
    private final Pointer descriptor;
    private final Pointer handle;
    private final StateAccess state;
    private final Lv2Storage storage;
    private final @Nullable Function licensee;
    private final Lv2Processor processor;

    /** The steps that {@link #close} runs, the latest first. */
    private final Deque<Runnable> undo = new ArrayDeque<>();

    private final int startPeriod;
    private final boolean isolated;
    private int blockLength;
    private boolean activated;

    Lv2Plugin(
            World world,
            Presets presets,
            Description description,
            Node node,
            InstantiationContext context,
            Consumer<String> warnings) {
        this.world = world;

        this.description = description;
        this.node = node;
        startPeriod = context.period();
        blockLength = startPeriod;
        isolated = context.isolated();
        try {
            paths = new PathFeatures(context.scratch());
            undo.push(paths::close);
            worker = description.hasWorker() ? new Worker(node, largestPatch(description), context.offline()) : null;
            if (worker != null) {
                undo.push(worker::close);
            }
            FeatureList features = Features.offer(description, node, context, worker, paths);
            instance = instantiate(description, context.sampleRate(), features);
            descriptor = requireNonNull(Structs.field(instance.borrow(), Lv2Structs.INSTANCE_LV2_DESCRIPTOR));
            handle = requireNonNull(Structs.field(instance.borrow(), Lv2Structs.INSTANCE_LV2_HANDLE));
            undo.push(instance::close);
            state = new StateAccess(
                    description.info().uri(), handle, extensionData(Uris.STATE + "interface"), features, paths);
            storage = new Lv2Storage(world, presets, description, state, node, worker, paths, this::isIdle, warnings);
            licensee = Structs.function(extensionData(Uris.LICENSE + "interface"), GET_LICENSEE);
            processor = new Lv2Processor(node, description, descriptor, handle, worker, context.period());
            // The processor is closed last, because its buffers must outlive the plugin.
            undo.addLast(processor::close);
            restoreDefaultState();
            callActivate(true);
            undo.push(() -> callActivate(false));
            if (worker != null) {
                worker.start(extensionData(Uris.WORKER + "interface"), handle);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static int largestPatch(Description description) {
        int largest = 0;
        for (Description.EventPort port : description.eventPorts().values()) {
            largest = port.takesPatches() ? port.minimumBytes() : largest;
        }
        return largest;
    }

    private static Handle instantiate(Description description, int sampleRate, FeatureList features) {
        Pointer made = Lilv.lilv_plugin_instantiate(description.plugin(), sampleRate, features.array());
        if (made != null) {
            Path library = description.library();
            if (library != null && Files.exists(library)) {
                ResidentLibraries.keepIfNeeded(library);
            }
            return new Handle(made, Lilv::lilv_instance_free);
        }
        Path file = description.library();
        String problem = file == null
                ? "its description names no library"
                : Natives.loadProblem(file.toString(), "lv2_descriptor", "lv2_lib_descriptor");
        throw cannotStart(description, problem == null ? file + " made no instance of it" : problem);
    }

    static HostException cannotStart(Description description, String cause) {
        return new HostException(
                Reason.INSTANTIATION_FAILED,
                "cannot start " + description.info().uri() + ": " + cause);
    }

    private @Nullable Pointer extensionData(String uri) {
        Function extensionData = Structs.function(descriptor, Lv2Structs.DESCRIPTOR_EXTENSION_DATA);
        return extensionData == null ? null : extensionData.invokePointer(new Object[] {Urids.lasting(uri)});
    }

    private void restoreDefaultState() {
        if (!description.features().contains(Uris.STATE + "loadDefaultState")) {
            return;
        }
        Pointer found = Lilv.lilv_state_new_from_world(
                world.borrow(), Urids.MAP, Lilv.lilv_plugin_get_uri(description.plugin()));
        if (found != null) {
            try (LilvState defaults = new LilvState(found)) {
                state.restore(defaults.copy(null, description.textProperties()));
            } catch (HostException e) {
                throw cannotStart(description, "it refused its own default state");
            }
        }
    }

    private void callActivate(boolean on) {
        Function function =
                Structs.function(descriptor, on ? Lv2Structs.DESCRIPTOR_ACTIVATE : Lv2Structs.DESCRIPTOR_DEACTIVATE);
        if (on != activated && function != null) {
            function.invokeVoid(new Object[] {handle});
        }
        activated = on;
    }

    @Override
    public <T extends Extension> @Nullable T extension(Class<T> type) {
        if (type == StateExtension.class && !state.exists()) {
            return null;
        }
        return type.isInstance(storage) ? type.cast(storage) : type.isInstance(this) ? type.cast(this) : null;
    }

    @Override
    public Handle processor() {
        return processor;
    }

    @Override
    public boolean needsRestartFor(int period) {
        // A longer period is run in several blocks of the length that the plugin was promised.
        return period % startPeriod != 0 && description.dependsOnBlockLength();
    }

    @Override
    public void adoptPeriod(int period) {
        int length = Math.min(period, startPeriod);
        Function set = Structs.function(extensionData(Uris.OPTIONS + "interface"), SET_OPTIONS);
        if (set != null && length != blockLength) {
            blockLength = length;
            try (Memory options = Options.nominalBlockLength(length)) {
                Worker.exclusively(worker, node, () -> {
                    set.invokeInt(new Object[] {handle, options});
                    if (activated) { // Zam's convolvers read the length only when they are activated
                        callActivate(false);
                        callActivate(true);
                    }
                });
            }
        }
    }

    @Override
    public boolean canRunUnheard() {
        return !description.features().contains(Uris.NO_PRE_RUN);
    }

    @Override
    public boolean canRunEmpty() {
        return !description.features().contains(Uris.NO_PRE_RUN)
                && !description.wantsFixedBlocks()
                && !Quirks.failsOnEmptyRun(description.info().uri());
    }

    @Override
    public void setActive(boolean active) {
        if (active != activated && description.features().contains(Uris.NO_PRE_RUN)) {
            Worker.exclusively(worker, node, () -> callActivate(active));
        }
    }

    @Override
    public void setProperty(String uri, PropertyValue value) {
        processor.send(Atoms.set(uri, value));
        storage.noteSet(uri, value);
    }

    @Override
    public void requestProperty(@Nullable String uri) {
        processor.send(Atoms.get(uri));
    }

    @Override
    public List<HostEvent> decode(int instance, ByteBuffer message) {
        return Atoms.report(instance, message);
    }

    @Override
    public boolean isIdle() {
        return processor.isSettled();
    }

    @Override
    public String licensee() {
        Pointer name = licensee == null ? null : licensee.invokePointer(new Object[] {handle});
        if (name == null) {
            return "";
        }
        try (Handle owned = new Handle(name, Natives::free)) {
            return Natives.text(owned.borrow());
        }
    }

    @Override
    public Window openWindow(Window.Owner owner) {
        UiReader.Choice choice = new UiReader(world, description).choose();
        UiFeatures.Instance shared = isolated && choice.needsInstance()
                ? new UiFeatures.Instance(handle, Structs.field(descriptor, Lv2Structs.DESCRIPTOR_EXTENSION_DATA))
                : null;
        return new Lv2Window(choice, description, owner, shared);
    }

    @Override
    public boolean needsIsolation() {
        return new UiReader(world, description).choose().needsInstance();
    }

    /**
     * Returns the queues between the plugin and its window. The caller must keep the plugin from being closed while it
     * uses them.
     */
    WindowQueues windowQueues() {
        return processor.windowQueues(description);
    }

    @Override
    public boolean finish() {
        return worker == null || worker.finish();
    }

    @Override
    public void abandon() {
        if (worker != null) {
            worker.abandon();
        }
        KeepAlive.keep(this);
    }

    @Override
    public void close() {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
    }
}

package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Function;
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
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One LV2 instance, from instantiation to cleanup. */
final class Lv2Plugin implements Plugin {
    static final String STATE_FILE = "effect.ttl";

    // Fields of LV2_Descriptor.
    private static final int ACTIVATE = 3;
    private static final int DEACTIVATE = 5;
    private static final int EXTENSION_DATA = 7;

    private final World world;
    private final Presets presets;
    private final Description description;
    private final Node node;
    private final PathFeatures paths;
    private final @Nullable Worker worker;
    private final Handle instance;
    private final Pointer descriptor;
    private final Pointer handle;
    private final StateAccess state;
    private final @Nullable Function licensee;
    private final Lv2Processor processor;

    /** What is to be undone, the latest first. */
    private final Deque<Runnable> undo = new ArrayDeque<>();

    private boolean activated;

    Lv2Plugin(World world, Presets presets, Description description, Node node, InstantiationContext context) {
        this.world = world;
        this.presets = presets;
        this.description = description;
        this.node = node;
        try {
            paths = new PathFeatures(context.scratch());
            undo.push(paths::close);
            worker = description.hasWorker() ? new Worker(node, largestPatch(description), context.offline()) : null;
            if (worker != null) {
                undo.push(worker::close);
            }
            FeatureList features = Features.offer(description, node, context, worker, paths);
            instance = instantiate(description, context.sampleRate(), features);
            descriptor = requireNonNull(Structs.field(instance.borrow(), 0));
            handle = requireNonNull(Structs.field(instance.borrow(), 1));
            undo.push(instance::close);
            state = new StateAccess(description, handle, extension(Uris.STATE + "interface"), features, paths);
            licensee = Structs.function(extension(Uris.LICENSE + "interface"), 1);
            processor = new Lv2Processor(node, description, descriptor, handle, worker, context.period());
            undo.addLast(processor::close); // its buffers must outlive the plugin
            restoreDefaultState();
            callActivate(true);
            undo.push(() -> callActivate(false));
            if (worker != null) {
                worker.start(extension(Uris.WORKER + "interface"), handle);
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

    private @Nullable Pointer extension(String uri) {
        Function extensionData = Structs.function(descriptor, EXTENSION_DATA);
        return extensionData == null ? null : extensionData.invokePointer(new Object[] {Urids.lasting(uri)});
    }

    private void restoreDefaultState() {
        if (!description.features().contains(Uris.STATE + "loadDefaultState")) {
            return;
        }
        Pointer found = Lilv.lilv_state_new_from_world(
                world.borrow(), Urids.MAP, Lilv.lilv_plugin_get_uri(description.plugin()));
        if (found != null) {
            try (Lv2State defaults = new Lv2State(found)) {
                state.restore(defaults);
            } catch (HostException e) {
                throw cannotStart(description, "it refused its own default state");
            }
        }
    }

    private void callActivate(boolean on) {
        Function function = Structs.function(descriptor, on ? ACTIVATE : DEACTIVATE);
        if (on != activated && function != null) {
            function.invokeVoid(new Object[] {handle});
        }
        activated = on;
    }

    /** For the calls that LV2 lets overlap no other. */
    private void exclusively(Runnable job) {
        // The worker first: waiting for it can take long, and the plugin is heard until it is paused.
        if (worker == null) {
            node.whilePaused(job);
        } else {
            worker.whileIdle(() -> node.whilePaused(job));
        }
    }

    @Override
    public Handle processor() {
        return processor;
    }

    @Override
    public boolean dependsOnPeriod() {
        return description.features().contains(Uris.OPTIONS + "options")
                || description.features().stream().anyMatch(feature -> feature.startsWith(Uris.BUF_SIZE));
    }

    @Override
    public boolean canRunEmpty() {
        return !description.features().contains(Uris.NO_PRE_RUN) && !description.wantsFixedBlocks();
    }

    @Override
    public void setActive(boolean active) {
        if (active != activated && description.features().contains(Uris.NO_PRE_RUN)) {
            exclusively(() -> callActivate(active));
        }
    }

    @Override
    public void setProperty(String uri, PropertyValue value) {
        processor.send(Atoms.set(uri, value));
    }

    @Override
    public void requestProperty(@Nullable String uri) {
        processor.send(Atoms.get(uri));
    }

    @Override
    public @Nullable HostEvent decode(int instance, ByteBuffer message) {
        return Atoms.report(instance, message);
    }

    @Override
    public boolean isSettled() {
        return processor.isSettled();
    }

    @Override
    public boolean hasState() {
        return state.exists();
    }

    @Override
    public State capture() {
        return state.capture(null, null);
    }

    @Override
    public State readPreset(String uri) {
        return presets.read(uri);
    }

    @Override
    public @Nullable State readState(Path folder) {
        Path file = folder.resolve(STATE_FILE);
        if (!hasState() || !Files.exists(file)) {
            return null;
        }
        Lv2State saved = Lv2State.read(world, file, Reason.REFUSED);
        if (saved == null) {
            throw HostException.refused(file + " holds no state");
        }
        // Folders of removed instances are left behind, and the number may be another plugin's by now.
        if (!saved.pluginUri().isEmpty()
                && !saved.pluginUri().equals(description.info().uri())) {
            saved.close();
            return null;
        }
        saved.folder = new StateFolder(folder);
        return saved;
    }

    @Override
    public void restore(State saved) {
        Lv2State lv2 = (Lv2State) saved;
        if (!hasState() || !lv2.hasProperties()) {
            return;
        }
        if (description.features().contains(Uris.STATE + "threadSafeRestore")) {
            state.restore(lv2);
        } else {
            exclusively(() -> state.restore(lv2));
        }
    }

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        save(new StateFolder(folder), file, label, values);
    }

    @Override
    public void saveState(Path folder) {
        save(new StateFolder(folder), STATE_FILE, null, null);
    }

    @Override
    public void saveWhole(Path folder, Path replaced) {
        save(new StateFolder(folder, replaced), STATE_FILE, null, null);
    }

    private void save(StateFolder folder, String file, @Nullable String label, @Nullable Map<String, Float> values) {
        try {
            Files.createDirectories(folder.path());
            Lilv.lilv_plugin_get_num_ports(description.plugin()); // read again, if its bundle was
            try (Lv2State saved = state.capture(folder, values)) {
                if (label != null) {
                    Lilv.lilv_state_set_label(saved.borrow(), label);
                }
                folder.write(file, draft -> write(saved, draft, file));
            }
        } catch (IOException e) {
            throw HostException.cannot("write " + folder.path().resolve(file), e);
        }
    }

    private void write(Lv2State saved, Path folder, String file) throws IOException {
        if (Lilv.lilv_state_save(world.borrow(), Urids.MAP, Urids.UNMAP, saved.borrow(), null, folder.toString(), file)
                != 0) {
            throw new IOException("the file cannot be created");
        }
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
        return new Lv2Window(new UiReader(world, description).choose(), description, owner);
    }

    /** For its window, which must keep the plugin from being closed meanwhile. */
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

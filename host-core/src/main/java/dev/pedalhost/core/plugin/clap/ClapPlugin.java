package dev.pedalhost.core.plugin.clap;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KeepAlive;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.StateExtension;
import dev.pedalhost.core.plugin.TextExtension;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowExtension;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One running CLAP plugin. The control thread calls it, and it hands each call on to the main thread. */
final class ClapPlugin implements Plugin, StateExtension, PresetExtension, TextExtension, WindowExtension {
    private final Layout layout;
    private final Map<String, Integer> ids;
    private final Node node;
    private final InstantiationContext context;
    private final Consumer<String> warnings;
    private final ClapInstance instance;
    private final ClapProcessor processor;
    private final Runnable tick = this::serve;

    /** Creates and activates the plugin. Main thread only. */
    ClapPlugin(Path file, Layout layout, Node node, InstantiationContext context, Consumer<String> warnings) {
        this.layout = layout;
        this.node = node;
        this.context = context;
        this.warnings = warnings;
        ids = layout.ids();
        instance = new ClapInstance(file, layout.entry().id(), node);
        processor = new ClapProcessor(instance, layout, context.period());
        if (context.offline()) {
            instance.extension("render").ifPresent(render -> render.call(1, 1));
        }
        try {
            activate();
        } catch (HostException e) {
            instance.close();
            processor.close();
            throw e;
        }
        MainThread.setTicking(tick, true);
    }

    private void activate() {
        LayoutReader reader = new LayoutReader(instance);
        if (!reader.buses(true).equals(layout.inputs()) || !reader.buses(false).equals(layout.outputs())) {
            throw new HostException(
                    Reason.INSTANTIATION_FAILED,
                    node.info().uri()
                            + " has changed its audio ports; if its library has been updated, restart the host");
        }
        if (!instance.activate(context.sampleRate(), context.period())) {
            throw new HostException(Reason.INSTANTIATION_FAILED, node.info().uri() + " refuses to be activated");
        }
        processor.release(values(), instance.latency());
    }

    private float[] values() {
        float[] values = new float[layout.parameters().size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = instance.valueOf(layout.parameters().get(i).id());
        }
        return values;
    }

    /** Does what the plugin has asked for. Main thread only. */
    private void serve() {
        instance.serve();
        if (instance.host.takeRequest(ClapHost.REQUEST_VALUES)) {
            processor.takeValues(values());
        }
        if (instance.host.takeRequest(ClapHost.REQUEST_RESTART) && processor.hold(true)) {
            instance.deactivate();
            try {
                activate();
            } catch (HostException e) {
                warnings.accept(e.explanation() + "; the dry signal passes in its place");
            }
        }
    }

    @Override
    public <T extends Extension> @Nullable T extension(Class<T> type) {
        return type.isInstance(this) ? type.cast(this) : null;
    }

    @Override
    public Handle processor() {
        return processor;
    }

    @Override
    public boolean canRunEmpty() {
        return true;
    }

    /** CLAP allows shorter blocks, but convolvers such as ZamVerb play only those of the length that they were activated for. */
    @Override
    public boolean needsRestartFor(int period) {
        return period % context.period() != 0;
    }

    /** Gives the plugin its values, and restarts it if they have changed its latency. */
    @Override
    public void prime() {
        node.runEmpty();
        MainThread.run(this::serve);
    }

    /** The processor's only message is that the plugin's state has changed. */
    @Override
    public List<HostEvent> decode(int number, ByteBuffer message) {
        return List.of(new HostEvent.StateChanged(number));
    }

    @Override
    public String textOf(int port, float value) {
        return MainThread.call(
                () -> instance.textOf(layout.parameters().get(port).id(), value));
    }

    @Override
    public ClapState capture() {
        return stateWith(Map.of());
    }

    private ClapState stateWith(Map<String, Float> values) {
        return new ClapState(
                layout.entry().id(), ids, values, Base64.getEncoder().encodeToString(MainThread.call(instance::save)));
    }

    @Override
    public @Nullable ClapState read(Path folder) {
        ClapState saved = ClapState.readSaved(folder, layout.entry().id());
        return saved == null ? null : saved.updated(ids);
    }

    /** Returns true. CLAP allows a load during a run, but the state's values would be heard before the host's. */
    @Override
    public boolean needsPause(State state) {
        return true;
    }

    /** Restores a state. That holds parameter values too, but the host's own go on counting, as in every format. */
    @Override
    public void restore(State state, Runnable setControls) {
        node.whilePaused(() -> {
            MainThread.run(() -> load((ClapState) state));
            setControls.run();
        });
    }

    private void load(ClapState state) {
        try {
            instance.load(state.bytes());
            instance.serve();
        } finally {
            instance.host.takeRequest(ClapHost.REQUEST_VALUES);
            if (instance.isActive() && processor.hold(false)) {
                processor.release(values(), instance.latency());
            }
        }
    }

    @Override
    public void save(Path folder) {
        capture().write(folder.resolve(ClapState.FILE));
    }

    /** Saves as {@link #save} does, because CLAP does not tell which files a state names. */
    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        save(folder);
    }

    @Override
    public State readPreset(String uri) {
        Path file = FileUris.fileOf(uri);
        if (file == null) {
            throw new HostException(Reason.MALFORMED_PRESET_URI, "a CLAP plugin's preset is a file: URI");
        }
        ClapState preset = ClapState.read(file, Reason.PRESET_NOT_LOADABLE);
        if (!preset.plugin().equals(layout.entry().id())) {
            throw new HostException(Reason.PRESET_NOT_LOADABLE, file + " is a preset of another plugin");
        }
        return preset.updated(ids);
    }

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        stateWith(values).write(folder.resolve(file));
    }

    /** Returns true, because a CLAP window is part of its plugin, and would otherwise bring a toolkit into the host. */
    @Override
    public boolean needsIsolation() {
        return true;
    }

    @Override
    public Window openWindow(Window.Owner owner) {
        return new ClapWindow(instance, owner.title());
    }

    @Override
    public void abandon() {
        MainThread.setTicking(tick, false);
        KeepAlive.keep(this);
    }

    @Override
    public void close() {
        MainThread.run(() -> {
            MainThread.setTicking(tick, false);
            if (processor.hold(true)) {
                instance.close();
                processor.close();
            }
        });
    }
}

package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KeepAlive;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.StateExtension;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowExtension;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One LADSPA or DSSI instance, from instantiation to cleanup. */
final class LadspaPlugin implements Plugin, WindowExtension {

    private final PluginLibrary library;
    private final Descriptor descriptor;
    private final Node node;
    private final Pointer handle;
    private final LadspaProcessor processor;
    private final LadspaSettings settings;

    private List<Float> valuesAtActivation;

    LadspaPlugin(PluginLibrary library, Node node, InstantiationContext context) {
        this.library = library;
        this.node = node;
        descriptor = library.descriptor();
        Pointer made = descriptor.instantiate(context.sampleRate());
        if (made == null) {
            library.release();
            throw new HostException(
                    Reason.INSTANTIATION_FAILED,
                    "cannot start " + node.info().uri() + ": " + library.file() + " made no instance of it");
        }
        handle = made;
        processor = new LadspaProcessor(node, descriptor, handle, context.period());
        valuesAtActivation = values();
        descriptor.setActive(handle, true);
        settings = new LadspaSettings(descriptor, node, handle, processor);
        settings.rereadPrograms(node.isNew());
    }

    @Override
    public <T extends Extension> @Nullable T extension(Class<T> type) {
        if ((type == StateExtension.class && !settings.hasState())
                || (type == ConfigureExtension.class && !descriptor.isConfigurable())) {
            return null;
        }
        return type.isInstance(settings) ? type.cast(settings) : type.isInstance(this) ? type.cast(this) : null;
    }

    @Override
    public List<HostEvent> decode(int instance, ByteBuffer message) {
        return settings.decode(instance, message);
    }

    @Override
    public Handle processor() {
        return processor;
    }

    private List<Float> values() {
        return node.info().ports().stream()
                .filter(PortInfo::input)
                .map(port -> node.memory().get(port.index()))
                .toList();
    }

    @Override
    public void setActive(boolean active) {
        if (active) {
            prime();
        }
    }

    /**
     * Activates the plugin again if it has no state and its controls have changed. Some effects read a control only
     * when they are activated, such as the length of their delay line.
     */
    @Override
    public void prime() {
        if (!settings.hasState() && !values().equals(valuesAtActivation)) {
            valuesAtActivation = values();
            node.whilePaused(() -> {
                processor.takeValues();
                descriptor.setActive(handle, false);
                descriptor.setActive(handle, true);
            });
        }
    }

    /** Returns false, because many of these plugins divide by the number of frames. */
    @Override
    public boolean canRunEmpty() {
        return false;
    }

    @Override
    public Window openWindow(Window.Owner owner) {
        return new DssiWindow(library.file(), descriptor.label(), node.info(), owner);
    }

    @Override
    public void abandon() {
        KeepAlive.keep(this);
    }

    @Override
    public void close() {
        descriptor.setActive(handle, false);
        descriptor.cleanUp(handle);
        processor.close();
        library.release();
    }
}

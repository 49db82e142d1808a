package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.StateExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Saves and restores one LV2 instance's state and presets. */
final class Lv2Storage implements StateExtension, PresetExtension {
    private final World world;
    private final Presets presets;
    private final Description description;
    private final StateAccess state;
    private final Node node;
    private final @Nullable Worker worker;

    Lv2Storage(
            World world,
            Presets presets,
            Description description,
            StateAccess state,
            Node node,
            @Nullable Worker worker) {
        this.world = world;
        this.presets = presets;
        this.description = description;
        this.state = state;
        this.node = node;
        this.worker = worker;
    }

    @Override
    public Plugin.State capture() {
        return state.capture(null, null);
    }

    @Override
    public Plugin.State readPreset(String uri) {
        return presets.read(uri);
    }

    @Override
    public Plugin.@Nullable State read(Path folder) {
        Path file = folder.resolve(Lv2Plugin.STATE_FILE);
        if (!Files.exists(file)) {
            return null;
        }
        Lv2State saved = Lv2State.read(world, file, Reason.REFUSED);
        if (saved == null) {
            throw HostException.refused(file + " holds no state");
        }
        // Another plugin's state is ignored: folders of removed instances are left behind, and their numbers are used
        // again.
        if (!saved.pluginUri().isEmpty()
                && !saved.pluginUri().equals(description.info().uri())) {
            saved.close();
            return null;
        }
        saved.folder = new StateFolder(folder);
        return saved;
    }

    @Override
    public boolean needsPause(Plugin.State saved) {
        return ((Lv2State) saved).hasProperties() && !description.features().contains(Uris.STATE + "threadSafeRestore");
    }

    @Override
    public void restore(Plugin.State saved, Runnable setControls) {
        Lv2State lv2 = (Lv2State) saved;
        if (!lv2.hasProperties()) {
            setControls.run();
        } else if (needsPause(saved)) {
            Worker.exclusively(worker, node, () -> {
                state.restore(lv2);
                setControls.run();
            });
        } else if (worker == null) {
            state.restore(lv2);
            setControls.run();
        } else {
            // The plugin plays on while its worker loads the state. That work cannot start before the values wait for
            // it.
            worker.whileIdle(() -> {
                state.restore(lv2);
                node.deferControls();
                setControls.run();
            });
        }
    }

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        save(new StateFolder(folder), file, label, values);
    }

    @Override
    public void save(Path folder) {
        save(new StateFolder(folder), Lv2Plugin.STATE_FILE, null, null);
    }

    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        save(new StateFolder(folder, replaced), Lv2Plugin.STATE_FILE, null, null);
    }

    private void save(StateFolder folder, String file, @Nullable String label, @Nullable Map<String, Float> values) {
        try {
            Files.createDirectories(folder.path());
            // This call makes lilv read the plugin again if its bundle was reloaded.
            Lilv.lilv_plugin_get_num_ports(description.plugin());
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
}

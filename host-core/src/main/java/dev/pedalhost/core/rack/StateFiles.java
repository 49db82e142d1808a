package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Saves and restores the state of instances, each in a folder {@code effect-N} as mod-ui's pedalboards have it. */
public final class StateFiles {
    private final ControlThread control;
    private final Rack rack;

    public StateFiles(ControlThread control, Rack rack) {
        this.control = control;
        this.rack = rack;
    }

    public static Path folderOf(Path root, int instance) {
        return root.resolve("effect-" + instance);
    }

    /** Returns whether any instance of the board has state to save. */
    public boolean exists() {
        return !withState().isEmpty();
    }

    private List<Instance> withState() {
        return rack.board().stream()
                .filter(instance -> instance.state().exists())
                .toList();
    }

    /**
     * Saves the state of the board's instances under {@code root}, whose parent must exist. One plugin's failure does
     * not keep the others from being saved.
     */
    public void save(Path root) {
        control.run(() -> {
            try {
                if (!Files.isDirectory(root)) {
                    Files.createDirectory(root);
                }
            } catch (IOException e) {
                throw HostException.cannot("make the folder " + root, e);
            }
            HostException.tryEach(withState(), instance -> instance.state().save(folderOf(root, instance.number())));
        });
    }

    /**
     * Restores the state of the board's instances from {@code root}. All files are read before any is applied, so that
     * a damaged one changes nothing.
     */
    public void load(Path root) {
        control.run(() -> {
            if (!Files.isDirectory(root)) {
                throw HostException.refused("there is no folder " + root);
            }
            Map<Instance, Plugin.State> states = new LinkedHashMap<>();
            for (Instance instance : rack.board()) {
                Plugin.State state = instance.state().read(folderOf(root, instance.number()));
                if (state != null) {
                    states.put(instance, state);
                }
            }
            HostException.tryEach(
                    states.entrySet(), entry -> entry.getKey().state().restore(entry.getValue()));
        });
    }
}

package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
     * Saves the state of the board's instances under {@code root}, whose parent must exist. One plugin's failure is
     * thrown once the others are saved.
     */
    public void save(Path root) {
        List<HostException> failures = saveEach(root);
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    /** Saves as {@link #save} does, but returns the failures of single instances, whose earlier state stays in place. */
    public List<HostException> saveEach(Path root) {
        return control.call(() -> {
            try {
                if (!Files.isDirectory(root)) {
                    Files.createDirectory(root);
                }
            } catch (IOException e) {
                throw HostException.cannot("make the folder " + root, e);
            }
            List<HostException> failures = new ArrayList<>();
            for (Instance instance : withState()) {
                try {
                    instance.state().save(folderOf(root, instance.number()));
                } catch (HostException e) {
                    failures.add(e.at("instance " + instance.number() + " is not saved"));
                }
            }
            return failures;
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

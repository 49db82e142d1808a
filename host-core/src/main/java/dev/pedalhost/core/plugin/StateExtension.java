package dev.pedalhost.core.plugin;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Settings beyond the controls, which the host keeps in boards and across restarts. */
public interface StateExtension extends Plugin.Extension {
    /** Returns whether there is anything to save. */
    default boolean hasState() {
        return true;
    }

    /** Returns a copy of the present state, in memory. */
    Plugin.State capture();

    /** Reads a state that was saved into a folder. Returns null if the folder holds none for this plugin. */
    Plugin.@Nullable State read(Path folder);

    /** Returns whether restoring this state must not overlap the plugin's run. */
    boolean needsPause(Plugin.State state);

    /**
     * Restores a state. If the plugin accepts it, {@code setControls} is run at a moment that makes its values reach the plugin
     * together with the state. A state that names missing files is restored as far as the plugin takes it.
     */
    void restore(Plugin.State state, Runnable setControls);

    /**
     * Returns the files that the last restored state names and that do not exist. Captures and saves go on naming them
     * until that setting is given another value. Any thread.
     */
    default List<Path> missingFiles() {
        return List.of();
    }

    /** Saves the state into a folder, with links to the files that it names. */
    void save(Path folder);

    /**
     * Saves the state into a folder, with copies of the files that it names. {@code folder} will be renamed to
     * {@code replaced}, from which the plugin may be using files.
     */
    void saveWithFiles(Path folder, Path replaced);
}

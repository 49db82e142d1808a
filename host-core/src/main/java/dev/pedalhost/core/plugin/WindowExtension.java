package dev.pedalhost.core.plugin;

/** A user interface of the plugin's own. */
public interface WindowExtension extends Plugin.Extension {
    /** Returns whether the window reaches into the plugin's memory, and so can open only while the plugin is isolated. */
    default boolean needsIsolation() {
        return false;
    }

    /** Creates a window that has not been started yet, and returns at once. */
    Window openWindow(Window.Owner owner);
}

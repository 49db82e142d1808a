package dev.pedalhost.core.plugin;

/** A user interface of the plugin's own. */
public interface WindowExtension extends Plugin.Extension {
    /** Creates a window that has not been started yet, and returns at once. */
    Window openWindow(Window.Owner owner);
}

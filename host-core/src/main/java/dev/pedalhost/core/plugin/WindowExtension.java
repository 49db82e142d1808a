package dev.pedalhost.core.plugin;

/** A user interface of the plugin's own. */
public interface WindowExtension extends Plugin.Extension {
    /** Returns at once, with a window that has not been started yet. */
    Window openWindow(Window.Owner owner);
}

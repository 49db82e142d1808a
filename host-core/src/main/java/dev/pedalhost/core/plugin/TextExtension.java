package dev.pedalhost.core.plugin;

/** The plugin's own words for the values of its controls. */
public interface TextExtension extends Plugin.Extension {
    /** Returns the text for a value of the control at a port, or an empty string if it has none. */
    String textOf(int port, float value);
}

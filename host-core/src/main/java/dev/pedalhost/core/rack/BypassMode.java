package dev.pedalhost.core.rack;

/** How the host takes a plugin out of the signal path. The order mirrors bypass.h. */
public enum BypassMode {
    /** Crossfades briefly to the dry signal, or uses the plugin's own bypass control if it has one. */
    FADE,
    HARD,
    /** Silences the plugin's input but keeps its output, so that its tail rings out. */
    TRAILS,
    /** Crossfades to the dry signal, and then stops running the plugin. */
    SLEEP
}

package dev.pedalhost.core.rack;

/** How the host takes a plugin out of the signal path. The order mirrors bypass.h. */
public enum BypassMode {
    /** A short crossfade, or the plugin's own switch if it has one. */
    FADE,
    HARD,
    /** The plugin hears nothing more, but is still heard. */
    TRAILS,
    /** A crossfade, after which the plugin is not run. */
    SLEEP
}

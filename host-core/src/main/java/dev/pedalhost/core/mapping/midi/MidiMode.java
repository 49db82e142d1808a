package dev.pedalhost.core.mapping.midi;

/** How a control follows its controller. */
public enum MidiMode {
    /** The controller's position is the control's. */
    ABSOLUTE,
    /** Each press flips it between the two ends. */
    TOGGLE,
    /** It is at the upper end while the controller is pressed. */
    MOMENTARY,
    /** For endless knobs: 1 to 63 are steps up, 127 down to 64 are steps down. */
    RELATIVE
}

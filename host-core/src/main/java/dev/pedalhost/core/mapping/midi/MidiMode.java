package dev.pedalhost.core.mapping.midi;

/** How a control follows its controller. */
public enum MidiMode {
    /** The control follows the controller's position. */
    ABSOLUTE,
    /** Each press switches the control to the other end of its range. */
    TOGGLE,
    /** The control is at its upper end while the controller is pressed, and otherwise at its lower end. */
    MOMENTARY,
    /** The controller is an endless encoder: values 1 to 63 are steps up, and 127 down to 64 are steps down. */
    RELATIVE
}

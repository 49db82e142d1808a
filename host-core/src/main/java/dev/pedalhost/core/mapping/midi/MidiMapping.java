package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.rack.Control;

/** Ties a control to a MIDI source, whose lowest and highest positions give it {@code min} and {@code max}. */
public record MidiMapping(Control control, MidiSource source, float min, float max) {}

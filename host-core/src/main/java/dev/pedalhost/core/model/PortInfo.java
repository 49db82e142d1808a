package dev.pedalhost.core.model;

import java.util.List;
import java.util.Set;

/** One port of a plugin. {@code unit} and {@code group} may be empty. */
public record PortInfo(
        int index,
        String symbol,
        String name,
        PortType type,
        boolean input,
        Range range,
        Set<Hint> hints,
        Designation designation,
        String unit,
        String group,
        List<ScalePoint> scalePoints) {

    /**
     * A port's bounds and initial value. {@code declared} is false if the plugin omits a bound. The initial value may
     * lie outside the bounds.
     */
    public record Range(float minimum, float maximum, float initial, boolean declared) {
        public float clamp(float value) {
            return value < minimum ? minimum : Math.min(value, maximum);
        }
    }

    /** A control value with a label. */
    public record ScalePoint(float value, String label) {}

    public enum Hint {
        TOGGLED,
        INTEGER,
        ENUMERATION,
        LOGARITHMIC,
        TRIGGER,
        HIDDEN,
        /** Marks an input that the host connects to all MIDI hardware, so that it receives MIDI clock. */
        RAW_MIDI_CLOCK,
        /** An event port that carries only other messages than MIDI, such as those of the plugin's window. */
        NO_MIDI,
        /** An audio input that steers the effect, and is not part of its sound. */
        SIDE_CHAIN,
        /** An audio port of the left channel. */
        LEFT,
        /** An audio port of the right channel. */
        RIGHT
    }

    /** The meaning that a control has to the host. */
    public enum Designation {
        NONE,
        ENABLED,
        FREEWHEELING,
        BEATS_PER_MINUTE,
        BEATS_PER_BAR,
        SPEED,
        RESET,
        LATENCY
    }

    /** Describes a control that the host adds to a plugin, such as {@code :bypass}. */
    public static PortInfo ofHost(String symbol, String name, Range range, Hint... hints) {
        return new PortInfo(
                -1, symbol, name, PortType.CONTROL, true, range, Set.of(hints), Designation.NONE, "", "", List.of());
    }

    /** Describes the CV input that the host adds to modulate a control. */
    public static PortInfo ofModulation(String symbol) {
        return ofStream(-1, symbol, PortType.CV, true);
    }

    /** Describes an audio, CV or MIDI port of which nothing more is known. */
    public static PortInfo ofStream(int index, String symbol, PortType type, boolean input) {
        Range none = new Range(0, 1, 0, false);
        return new PortInfo(index, symbol, symbol, type, input, none, Set.of(), Designation.NONE, "", "", List.of());
    }

    /** Returns this description with another unit. */
    public PortInfo in(String otherUnit) {
        return new PortInfo(index, symbol, name, type, input, range, hints, designation, otherUnit, group, scalePoints);
    }

    public boolean is(Hint hint) {
        return hints.contains(hint);
    }

    /** Returns whether the control has just two positions: it is a toggle, or an enumeration of two values. */
    public boolean isSwitch() {
        return is(Hint.TOGGLED) || (is(Hint.ENUMERATION) && scalePoints.size() == 2);
    }
}

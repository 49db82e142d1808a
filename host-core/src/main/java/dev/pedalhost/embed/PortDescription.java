package dev.pedalhost.embed;

import dev.pedalhost.core.model.PortInfo;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** One of a plugin's ports. The range, unit and hints matter for controls. It is immutable. */
public final class PortDescription {
    /** What a port carries. */
    public enum Kind {
        /** Audio. */
        AUDIO,
        /** Control voltage: a signal at the audio rate. */
        CV,
        /** MIDI and other events. */
        MIDI,
        /** One number. */
        CONTROL
    }

    private final PortInfo info;

    PortDescription(PortInfo info) {
        this.info = info;
    }

    /**
     * Returns the symbol.
     *
     * @return what the methods of {@link Pedal} take
     */
    public String symbol() {
        return info.symbol();
    }

    /**
     * Returns the name.
     *
     * @return a name for people
     */
    public String name() {
        return info.name();
    }

    /**
     * Returns what the port carries.
     *
     * @return its kind
     */
    public Kind kind() {
        return switch (info.type()) {
            case AUDIO -> Kind.AUDIO;
            case CV -> Kind.CV;
            case MIDI -> Kind.MIDI;
            case CONTROL, UNUSED -> Kind.CONTROL;
        };
    }

    /**
     * Returns the direction.
     *
     * @return true for an input, false for an output
     */
    public boolean isInput() {
        return info.input();
    }

    /**
     * Returns the lower bound.
     *
     * @return the bound, which is infinite if a LADSPA or DSSI plugin gives none
     */
    public float minimum() {
        return info.range().minimum();
    }

    /**
     * Returns the upper bound.
     *
     * @return the bound, which is infinite if a LADSPA or DSSI plugin gives none
     */
    public float maximum() {
        return info.range().maximum();
    }

    /**
     * Returns the value that it starts with.
     *
     * @return the default
     */
    public float defaultValue() {
        return info.range().initial();
    }

    /**
     * Returns the unit, such as "dB".
     *
     * @return the unit, which may be empty
     */
    public String unit() {
        return info.unit();
    }

    /**
     * Returns whether it has just two positions.
     *
     * @return true for a switch
     */
    public boolean isSwitch() {
        return info.isSwitch();
    }

    /**
     * Returns whether it takes whole numbers only.
     *
     * @return true if it does
     */
    public boolean isInteger() {
        return info.is(PortInfo.Hint.INTEGER);
    }

    /**
     * Returns whether a knob for it should be logarithmic.
     *
     * @return true if it should
     */
    public boolean isLogarithmic() {
        return info.is(PortInfo.Hint.LOGARITHMIC);
    }

    /**
     * Returns the values that have names, such as the choices of a list.
     *
     * @return the names, by value
     */
    public SortedMap<Float, String> scalePoints() {
        SortedMap<Float, String> labels = new TreeMap<>();
        info.scalePoints().forEach(point -> labels.put(point.value(), point.label()));
        return Collections.unmodifiableSortedMap(labels);
    }
}

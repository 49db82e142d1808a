package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Hint;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Controls;
import org.jspecify.annotations.Nullable;

/**
 * Maps a MIDI source to a control, and converts values between the two. In this class, "travel" is the source's
 * position scaled to the range from 0 to 1.
 */
public record MidiMapping(Control control, MidiSource source, float min, float max) {

    /** Returns the control's new value after the source has sent {@code value}, or NaN if it does not change. */
    float respond(int value, MidiMode mode) {
        boolean high = source.isHigh(value);
        return switch (mode) {
            case ABSOLUTE -> valueAt(isSwitch() ? (high ? 1 : 0) : (double) value / source.maxValue());
            case MOMENTARY -> high || !port().is(Hint.TRIGGER) ? valueAt(high ? 1 : 0) : Float.NaN;
            case TOGGLE -> high ? valueAt(travelOf(Controls.reportedValue(control)) < 0.5 ? 1 : 0) : Float.NaN;
            case RELATIVE -> stepped(source.isHigh(value) ? value - source.maxValue() - 1 : value);
        };
    }

    /** Returns the kernel's form of the mapping, or null if only Java can apply it. */
    @Nullable
    DirectMapping toDirect(int id, MidiMode mode) {
        DirectMapping.Target target = control.directTarget();
        if (target == null || mode == MidiMode.RELATIVE || source.number() == MidiSource.PITCH_WHEEL) {
            return null;
        }
        if (mode != MidiMode.TOGGLE) {
            return new DirectMapping(id, source.status(), source.number(), target, value -> respond(value, mode));
        }
        DirectMapping direct = new DirectMapping(
                id, source.status(), source.number(), target, value -> source.isHigh(value) ? valueAt(1) : Float.NaN);
        direct.makeToggle(isSwitch() ? Math.nextUp(switchPoint()) : (float) curveAt(0.5), valueAt(0));
        return direct;
    }

    /** Returns the MIDI value that corresponds to this value of the control. */
    int positionOf(float value) {
        return (int) Math.round(travelOf(value) * source.maxValue());
    }

    private float stepped(int steps) {
        if (steps == 0) {
            return Float.NaN;
        }
        if (isSwitch()) {
            return valueAt(steps > 0 ? 1 : 0);
        }
        if (port().is(Hint.INTEGER)) {
            float next = (float) Math.rint(control.get()) + steps * Math.signum(max - min);
            return Math.max(Math.min(min, max), Math.min(next, Math.max(min, max)));
        }
        return valueAt(travelOf(control.get()) + (double) steps / source.maxValue());
    }

    private float valueAt(double travel) {
        if (port().is(Hint.TRIGGER)) {
            return port().range().maximum();
        }
        if (isSwitch()) {
            // Bypass is inverted: a high MIDI value means that the plugin is on.
            return (travel >= 0.5) != control.isBypass()
                    ? port().range().maximum()
                    : port().range().minimum();
        }
        if (travel <= 0 || travel >= 1) {
            return travel <= 0 ? min : max;
        }
        return (float) (port().is(Hint.INTEGER) ? Math.rint(curveAt(travel)) : curveAt(travel));
    }

    private double curveAt(double travel) {
        return isLogarithmic() ? min * Math.pow((double) max / min, travel) : min + ((double) max - min) * travel;
    }

    /** Returns the value above which a switch is on. */
    private float switchPoint() {
        return (port().range().minimum() + port().range().maximum()) / 2;
    }

    private double travelOf(float value) {
        if (isSwitch()) {
            return (value > switchPoint()) != control.isBypass() ? 1 : 0;
        }
        double travel = isLogarithmic()
                ? Math.log(Math.max(0, (double) value / min)) / Math.log((double) max / min)
                : ((double) value - min) / ((double) max - min);
        return Double.isNaN(travel) ? 0 : Math.max(0, Math.min(travel, 1));
    }

    /**
     * Returns whether to use a logarithmic curve. A range that touches or crosses zero has no logarithm, so it is
     * treated as linear.
     */
    private boolean isLogarithmic() {
        return port().is(Hint.LOGARITHMIC) && (double) min * max > 0;
    }

    private boolean isSwitch() {
        return port().isSwitch();
    }

    private PortInfo port() {
        return control.port();
    }
}

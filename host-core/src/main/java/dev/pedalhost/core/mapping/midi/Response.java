package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Hint;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Controls;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts between the values of a mapping's source and those of its control, under the control's options. In this class,
 * "travel" is the source's position scaled to the range from 0 to 1.
 */
final class Response {
    private static final int MAX_WHOLE_NUMBERS = 1024;

    final MidiMapping mapping;
    final MidiOptions options;
    final MidiMode mode;

    private final Control control;
    private final PortInfo port;
    private final MidiSource source;
    private final float min;
    private final float max;

    /** The values to step through, from the end at {@code min} on. It is empty unless the control is taken as a list. */
    private final List<Float> list;

    Response(MidiMapping mapping, MidiOptions options) {
        this.mapping = mapping;
        this.options = options;
        control = mapping.control();
        port = control.port();
        source = mapping.source();
        min = mapping.min();
        max = mapping.max();
        MidiMode usual = isRigButton() ? MidiMode.MOMENTARY : source.note() ? MidiMode.TOGGLE : MidiMode.ABSOLUTE;
        mode = options.mode() == null ? usual : options.mode();
        list = options.list() && !port.isSwitch() ? listedValues() : List.of();
    }

    boolean isRigButton() {
        return control.belongsToRig() && port.is(Hint.TRIGGER);
    }

    private List<Float> listedValues() {
        float low = Math.min(min, max);
        float high = Math.max(min, max);
        boolean counts = port.is(Hint.INTEGER) && !port.is(Hint.ENUMERATION) && high - low < MAX_WHOLE_NUMBERS;
        Stream<Float> values = counts
                ? IntStream.rangeClosed((int) Math.ceil(low), (int) Math.floor(high))
                        .mapToObj(whole -> (float) whole)
                : port.scalePoints().stream().map(PortInfo.ScalePoint::value);
        return values.filter(value -> value >= low && value <= high)
                .distinct()
                .sorted(min <= max ? Comparator.<Float>naturalOrder() : Comparator.<Float>reverseOrder())
                .toList();
    }

    /** Returns whether the source is a knob whose position gives the control its value. */
    boolean isKnob() {
        return mode == MidiMode.ABSOLUTE && !source.note() && !port.isSwitch() && !port.is(Hint.TRIGGER);
    }

    boolean picksUp() {
        return options.picksUp() && isKnob();
    }

    boolean isSmoothed() {
        return options.smoothMillis() > 0
                && list.isEmpty()
                && Stream.of(Hint.TOGGLED, Hint.ENUMERATION, Hint.INTEGER, Hint.TRIGGER)
                        .noneMatch(port::is);
    }

    /** Returns the control's new value after the source has sent {@code value}, or NaN if it does not change. */
    float respond(int value) {
        boolean high = isHigh(value);
        double travel = (double) value / source.maxValue();
        return switch (mode) {
            case ABSOLUTE -> valueAt(port.isSwitch() ? (high ? 1 : 0) : options.reversed() ? 1 - travel : travel);
            case MOMENTARY -> high || !port.is(Hint.TRIGGER) ? valueAt(high ? 1 : 0) : Float.NaN;
            case TOGGLE -> high ? toggled() : Float.NaN;
            case RELATIVE ->
                stepped((source.isHigh(value) ? value - source.maxValue() - 1 : value) * (options.reversed() ? -1 : 1));
        };
    }

    private boolean isHigh(int value) {
        return source.isHigh(value) != options.reversed();
    }

    /** Returns the kernel's form of the mapping, or null if only Java can apply it. */
    @Nullable
    DirectMapping toDirect(int id) {
        DirectMapping.Target target = control.directTarget();
        boolean walksList = mode == MidiMode.TOGGLE && !list.isEmpty();
        if (target == null || mode == MidiMode.RELATIVE || source.isWide() || walksList || picksUp() || isSmoothed()) {
            return null;
        }
        if (mode != MidiMode.TOGGLE) {
            return new DirectMapping(id, source.status(), source.number(), target, this::respond);
        }
        DirectMapping direct = new DirectMapping(
                id, source.status(), source.number(), target, value -> isHigh(value) ? valueAt(1) : Float.NaN);
        direct.makeToggle(port.isSwitch() ? Math.nextUp(switchPoint()) : (float) curveAt(0.5), valueAt(0));
        return direct;
    }

    /** Returns the MIDI value that corresponds to this value of the control. A toggle's light is never reversed. */
    int positionOf(float value) {
        double travel = isRigButton() ? 0 : travelOf(value);
        return (int)
                Math.round((options.reversed() && mode != MidiMode.TOGGLE ? 1 - travel : travel) * source.maxValue());
    }

    private float toggled() {
        return list.isEmpty()
                ? valueAt(travelOf(Controls.reportedValue(control)) < 0.5 ? 1 : 0)
                : list.get((indexOf(control.get()) + 1) % list.size());
    }

    private float stepped(int steps) {
        if (steps == 0) {
            return Float.NaN;
        }
        if (port.isSwitch()) {
            return valueAt(steps > 0 ? 1 : 0);
        }
        if (!list.isEmpty()) {
            return list.get(Math.max(0, Math.min(indexOf(control.get()) + steps, list.size() - 1)));
        }
        if (port.is(Hint.INTEGER)) {
            float next = (float) Math.rint(control.get()) + steps * Math.signum(max - min);
            return Math.max(Math.min(min, max), Math.min(next, Math.max(min, max)));
        }
        return valueAt(travelOf(control.get()) + (double) steps / source.maxValue());
    }

    /** Returns the place of the nearest value in the list. */
    private int indexOf(float value) {
        int nearest = 0;
        for (int i = 1; i < list.size(); i++) {
            nearest = Math.abs(list.get(i) - value) < Math.abs(list.get(nearest) - value) ? i : nearest;
        }
        return nearest;
    }

    private float valueAt(double travel) {
        if (port.is(Hint.TRIGGER)) {
            return port.range().maximum();
        }
        if (port.isSwitch()) {
            // Bypass is inverted: a high MIDI value means that the plugin is on.
            return (travel >= 0.5) != control.isBypass()
                    ? port.range().maximum()
                    : port.range().minimum();
        }
        if (!list.isEmpty()) {
            return list.get(Math.min((int) (travel * list.size()), list.size() - 1));
        }
        if (travel <= 0 || travel >= 1) {
            return travel <= 0 ? min : max;
        }
        return (float) (port.is(Hint.INTEGER) ? Math.rint(curveAt(travel)) : curveAt(travel));
    }

    private double curveAt(double travel) {
        return isLogarithmic() ? min * Math.pow((double) max / min, travel) : min + ((double) max - min) * travel;
    }

    /** Returns the value above which a switch is on. */
    private float switchPoint() {
        return (port.range().minimum() + port.range().maximum()) / 2;
    }

    private double travelOf(float value) {
        if (port.isSwitch()) {
            return (value > switchPoint()) != control.isBypass() ? 1 : 0;
        }
        if (!list.isEmpty()) {
            return (double) indexOf(value) / Math.max(1, list.size() - 1);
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
        return port.is(Hint.LOGARITHMIC) && (double) min * max > 0;
    }
}

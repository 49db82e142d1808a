package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import org.jspecify.annotations.Nullable;

/**
 * How a control follows its controller.
 *
 * @param mode null unless it was chosen
 * @param picksUp whether a knob must reach the control's value before it moves it
 * @param reversed whether high and low are swapped
 * @param list whether the control takes only the values of its list
 */
public record MidiOptions(@Nullable MidiMode mode, int smoothMillis, boolean picksUp, boolean reversed, boolean list) {
    static final MidiOptions NONE = new MidiOptions(null, 0, false, false, false);

    private static final int MAX_SMOOTH_MILLIS = 10_000;

    public static void checkSmoothing(int millis) {
        if (millis < 0 || millis > MAX_SMOOTH_MILLIS) {
            throw new HostException(Reason.VALUE_OUT_OF_RANGE, "smoothing takes 0 to " + MAX_SMOOTH_MILLIS + " ms");
        }
    }

    public MidiOptions withMode(MidiMode chosen) {
        return new MidiOptions(chosen, smoothMillis, picksUp, reversed, list);
    }

    public MidiOptions withSmoothing(int millis) {
        checkSmoothing(millis);
        return new MidiOptions(mode, millis, picksUp, reversed, list);
    }

    public MidiOptions withPickUp(boolean on) {
        return new MidiOptions(mode, smoothMillis, on, reversed, list);
    }

    public MidiOptions withReversal(boolean on) {
        return new MidiOptions(mode, smoothMillis, picksUp, on, list);
    }

    public MidiOptions withList(boolean on) {
        return new MidiOptions(mode, smoothMillis, picksUp, reversed, on);
    }
}

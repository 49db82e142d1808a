package dev.pedalhost.embed;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiMode;
import dev.pedalhost.core.mapping.midi.MidiOptions;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.mapping.tempo.NoteValue;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Ties one control, of a pedal or of the rig, to MIDI or to the tempo. Its options last until {@link #unmap}. Any thread. */
public final class ControlMapping {
    private final Requests requests;
    private final Function<Host, Control> control;

    /** Throws if there is no such control. */
    ControlMapping(Requests requests, Function<Host, Control> control) {
        this.requests = requests;
        this.control = control;
        requests.call(control);
    }

    private void run(BiConsumer<Host, Control> request) {
        requests.run(host -> request.accept(host, control.apply(host)));
    }

    private void map(Supplier<MidiSource> source, float minimum, float maximum) {
        run((host, target) -> {
            requireFinite(minimum, maximum);
            host.midi().map(new MidiMapping(target, source.get(), minimum, maximum));
        });
    }

    private static void requireFinite(float minimum, float maximum) {
        if (!Float.isFinite(maximum - minimum)) {
            throw HostException.refused("a mapping's ends must be finite numbers");
        }
    }

    private static MidiSource wide(int channel, int first, int count, int number) {
        if (number < 0 || number >= count) {
            throw HostException.refused("that number goes from 0 to " + (count - 1));
        }
        return new MidiSource(channel, false, first + number);
    }

    private void learn(float minimum, float maximum, boolean any) {
        run((host, target) -> {
            requireFinite(minimum, maximum);
            host.midi().learn(target, minimum, maximum, any);
        });
    }

    private void change(UnaryOperator<MidiOptions> change) {
        run((host, target) -> host.midi().changeOptions(target, change));
    }

    /**
     * Maps a controller.
     *
     * @param channel 0 to 15
     * @param controller 0 to 127, 131 for the pitch wheel, or a number that {@link Pedalhost.Listener#controllerLearned} gave
     * @param minimum the value at the low end
     * @param maximum the value at the high end
     */
    public void toController(int channel, int controller, float minimum, float maximum) {
        map(() -> new MidiSource(channel, false, controller), minimum, maximum);
    }

    /**
     * Maps a pair of controllers with 14 bits.
     *
     * @param channel 0 to 15
     * @param controller the high half, 0 to 31; the low half is 32 above it
     * @param minimum the value at the low end
     * @param maximum the value at the high end
     */
    public void toControllerPair(int channel, int controller, float minimum, float maximum) {
        map(() -> wide(channel, MidiSource.PAIR, MidiSource.PAIRS, controller), minimum, maximum);
    }

    /**
     * Maps a non-registered parameter.
     *
     * @param channel 0 to 15
     * @param parameter 0 to 16,383
     * @param minimum the value at the low end
     * @param maximum the value at the high end
     */
    public void toNrpn(int channel, int parameter, float minimum, float maximum) {
        map(() -> wide(channel, MidiSource.NRPN, MidiSource.NRPNS, parameter), minimum, maximum);
    }

    /**
     * Maps a note, as a switch.
     *
     * @param channel 0 to 15
     * @param note 0 to 127
     * @param minimum the value at the low end
     * @param maximum the value at the high end
     */
    public void toNote(int channel, int note, float minimum, float maximum) {
        map(() -> new MidiSource(channel, true, note), minimum, maximum);
    }

    /**
     * Maps the next unmapped controller that moves.
     *
     * @param minimum the value at the low end
     * @param maximum the value at the high end
     */
    public void learn(float minimum, float maximum) {
        learn(minimum, maximum, false);
    }

    /**
     * Maps the next controller or note, even if it is in use.
     *
     * @param minimum the value at the low end
     * @param maximum the value at the high end
     */
    public void learnAny(float minimum, float maximum) {
        learn(minimum, maximum, true);
    }

    /**
     * Chooses how the control follows its source.
     *
     * @param mode the mode
     */
    public void setMode(Pedal.ControllerMode mode) {
        change(options -> options.withMode(MidiMode.valueOf(mode.name())));
    }

    /**
     * Makes the control take some time to reach each of its source's positions.
     *
     * @param time up to ten seconds, or zero for no smoothing
     */
    public void setSmoothing(Duration time) {
        change(options -> options.withSmoothing(Requests.millisOf(time)));
    }

    /**
     * Sets whether a knob moves the control only once it has reached the control's value.
     *
     * @param on false at first
     */
    public void setPickUp(boolean on) {
        change(options -> options.withPickUp(on));
    }

    /**
     * Sets whether the source's high and low are swapped.
     *
     * @param on false at first
     */
    public void setReversed(boolean on) {
        change(options -> options.withReversal(on));
    }

    /**
     * Sets whether the source steps through exactly the values of a list.
     *
     * @param on false at first
     */
    public void setList(boolean on) {
        change(options -> options.withList(on));
    }

    /** Ends the MIDI mapping or the learning, with its options. */
    public void unmap() {
        run((host, target) -> host.midi().unmap(target));
    }

    /**
     * Makes a pedal's control follow the tempo.
     *
     * @param note such as {@code 1/4}, {@code 1/8.} or {@code 1/8t}
     * @param unit empty for the control's own, or one of ms, s, min, Hz, kHz and BPM
     */
    public void followTempo(String note, String unit) {
        run((host, target) -> host.tempoSync()
                .map(new TempoSync.Mapping(
                        target, new NoteValue(note), Objects.requireNonNullElse(TempoSync.unitNamed(unit), unit))));
    }

    /** Makes the control keep its value when the tempo changes. */
    public void stopFollowingTempo() {
        run((host, target) -> host.tempoSync().unmap(target));
    }
}

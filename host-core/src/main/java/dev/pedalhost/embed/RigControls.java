package dev.pedalhost.embed;

/**
 * The controls of the whole rig, which outlast boards: {@code :volume} (dB), {@code :mute}, {@code :tuner} and
 * {@code :tuner_reference} (Hz), and the buttons {@code :tap}, {@code :panic}, {@code :next_board}, {@code :previous_board},
 * {@code :next_snapshot} and {@code :previous_snapshot}, which a value of 1 presses. Any thread.
 */
public final class RigControls {
    /** The pedal number under which a listener hears of these controls. */
    public static final int NUMBER = 9995;

    private final Requests requests;

    RigControls(Requests requests) {
        this.requests = requests;
    }

    /**
     * Sets a control. The value is held to its range.
     *
     * @param symbol the control's symbol
     * @param value a finite number
     */
    public void set(String symbol, float value) {
        requests.run(host -> {
            Pedal.requireFinite(value, "a control's value must be a finite number");
            host.rack().control(NUMBER, symbol).set(value);
        });
    }

    /**
     * Returns a control's value.
     *
     * @param symbol the control's symbol
     * @return the value, which is 0 for a button
     */
    public float get(String symbol) {
        return requests.call(host -> host.rack().control(NUMBER, symbol).get());
    }

    /**
     * Gives access to the MIDI mapping of a control.
     *
     * @param symbol the control's symbol
     * @return its mapping
     */
    public ControlMapping mapping(String symbol) {
        return new ControlMapping(requests, host -> host.rack().control(NUMBER, symbol));
    }

    /**
     * Chooses what the tuner listens to. Its readings go to {@link Pedalhost.Listener#tunerHeard}.
     *
     * @param port an audio output; {@code system:capture_1} at first
     */
    public void setTunerInput(String port) {
        requests.run(host -> host.rig().tuner().setInput(Requests.text(port, "the port")));
    }
}

package dev.pedalhost.embed;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import java.util.List;

/** A running plugin. Any thread may use it. Once it is removed, all methods but {@link #number} throw a {@link PedalhostException}. */
public final class Pedal {
    private final Host host;
    private final Instance instance;

    Pedal(Host host, Instance instance) {
        this.host = host;
        this.instance = instance;
    }

    private Instance present() {
        if (host.rack().find(number()) != instance) {
            throw HostException.refused("pedal " + number() + " has been removed");
        }
        return instance;
    }

    /**
     * Gives its number.
     *
     * @return the number that listeners know it by
     */
    public int number() {
        return instance.number();
    }

    /**
     * Names one of its ports for {@link Pedalhost#connect}.
     *
     * @param symbol the plugin's symbol for an audio, CV or MIDI port
     * @return {@code effect_NUMBER:SYMBOL}
     */
    public String port(String symbol) {
        return PedalhostException.call(() -> Engine.portOf(present().number(), symbol));
    }

    /**
     * Lists its input controls.
     *
     * @return the plugin's symbols, and then the host's, such as {@code :bypass}
     */
    public List<String> controls() {
        return PedalhostException.call(() -> present().controls().all().stream()
                .map(Control::symbol)
                .filter(symbol -> !symbol.equals(Control.PRESETS))
                .toList());
    }

    /**
     * Sets a control for the next cycle. It never waits.
     *
     * @param symbol one of {@link #controls}
     * @param value a finite number, which is kept within the control's range
     */
    public void set(String symbol, float value) {
        PedalhostException.run(() -> {
            if (!Float.isFinite(value)) {
                throw HostException.refused("a control's value must be a finite number");
            }
            present().controls().get(symbol).set(value);
        });
    }

    /**
     * Reads a control.
     *
     * @param symbol one of {@link #controls}
     * @return its value
     */
    public float get(String symbol) {
        return PedalhostException.call(() -> present().controls().get(symbol).get());
    }

    /**
     * Takes it out of the signal path, or back in, with a short fade.
     *
     * @param bypassed true for the dry signal
     */
    public void setBypassed(boolean bypassed) {
        set(Control.BYPASS, bypassed ? 1 : 0);
    }

    /**
     * Applies a preset.
     *
     * @param uri an LV2 preset's URI, a {@code file:} URI, or {@code program:BANK:NUMBER} for DSSI
     */
    public void loadPreset(String uri) {
        PedalhostException.run(() -> present().state().loadPreset(uri));
    }

    /**
     * Ties a control to a controller at {@code mod-host:midi_in}, to which all MIDI hardware is connected.
     *
     * @param symbol one of {@link #controls}
     * @param channel 0 to 15
     * @param controller 0 to 127, or 131 for the pitch wheel
     * @param minimum the value at the controller's low end; a switch uses its own two values instead
     * @param maximum the value at its high end
     */
    public void mapController(String symbol, int channel, int controller, float minimum, float maximum) {
        PedalhostException.run(() -> {
            if (!Float.isFinite(maximum - minimum)) {
                throw HostException.refused("a mapping's ends must be finite numbers");
            }
            host.midi()
                    .map(new MidiMapping(
                            present().controls().get(symbol),
                            new MidiSource(channel, false, controller),
                            minimum,
                            maximum));
        });
    }

    /** Removes it with its connections. */
    public void remove() {
        PedalhostException.run(() -> host.exclusively(() -> {
            host.rack().remove(present().number());
            return true;
        }));
    }
}

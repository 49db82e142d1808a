package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.model.failure.HostException;

/** The MIDI source of a mapping: a controller, the pitch wheel or a note, on one channel. */
public record MidiSource(int channel, boolean note, int number) {
    /** The controller number that stands for the pitch wheel. */
    public static final int PITCH_WHEEL = 131;

    public static final int CHANNELS = 16;

    public MidiSource {
        requireChannel(channel);
        if ((number < 0 || number > 127) && (note || number != PITCH_WHEEL)) {
            throw HostException.refused(
                    note ? "notes go from 0 to 127" : "controllers go from 0 to 127, and 131 is the pitch wheel");
        }
    }

    static void requireChannel(int channel) {
        if (channel < 0 || channel >= CHANNELS) {
            throw HostException.refused("MIDI channels go from 0 to 15");
        }
    }

    /** Returns the largest value that this source can send. */
    int maxValue() {
        return number == PITCH_WHEEL ? 16_383 : 127;
    }

    /** Returns whether a value means "pressed": any velocity above zero, or the upper half of a controller's range. */
    boolean isHigh(int value) {
        return note ? value > 0 : value > maxValue() / 2;
    }

    /** Returns the status byte of its messages. For a note, that is the one of a Note On. */
    int status() {
        return (note ? 0x90 : number == PITCH_WHEEL ? 0xE0 : 0xB0) | channel;
    }

    void send(MidiDriver driver, int value) {
        if (number == PITCH_WHEEL) {
            driver.send(status(), value & 0x7F, value >> 7);
        } else {
            driver.send(status(), number, value);
        }
    }
}

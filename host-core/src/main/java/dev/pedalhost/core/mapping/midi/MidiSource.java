package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.model.failure.HostException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The MIDI source of a mapping: a controller of 7 or 14 bits, the pitch wheel or a note, on one channel. */
public record MidiSource(int channel, boolean note, int number) {
    /** The controller number that stands for the pitch wheel. */
    public static final int PITCH_WHEEL = 131;

    /** The number of the first pair of controllers, and how many there are. The protocol has the same numbers. */
    public static final int PAIR = 256;

    public static final int PAIRS = 32;

    /** The same for the non-registered parameters. */
    public static final int NRPN = 16_384;

    public static final int NRPNS = 16_384;

    public static final int CHANNELS = 16;

    public MidiSource {
        requireChannel(channel);
        if ((number < 0 || number > 127) && (note || !isWide(number))) {
            throw HostException.refused(
                    note
                            ? "notes go from 0 to 127"
                            : "controllers go from 0 to 127; 131 is the pitch wheel, and 14bit:N and nrpn:N have 14 bits");
        }
    }

    static boolean isPair(int number) {
        return number >= PAIR && number < PAIR + PAIRS;
    }

    static boolean isNrpn(int number) {
        return number >= NRPN && number < NRPN + NRPNS;
    }

    private static boolean isWide(int number) {
        return number == PITCH_WHEEL || isPair(number) || isNrpn(number);
    }

    /** Returns whether its values have 14 bits. */
    boolean isWide() {
        return isWide(number);
    }

    /** Returns whether some message is part of both sources. */
    boolean overlaps(MidiSource other) {
        return equals(other)
                || (channel == other.channel
                        && !note
                        && !other.note
                        && !Collections.disjoint(controllers(), other.controllers()));
    }

    /** Returns the controllers that carry its values, in the order in which they are sent. */
    private List<Integer> controllers() {
        if (isPair(number)) {
            return List.of(number - PAIR, number - PAIR + PAIRS);
        }
        return isNrpn(number) ? ControllerDecoder.NRPN_CONTROLLERS : List.of(number);
    }

    public static void requireChannel(int channel) {
        if (channel < 0 || channel >= CHANNELS) {
            throw HostException.refused("MIDI channels go from 0 to 15");
        }
    }

    /** Returns the largest value that this source can send. */
    int maxValue() {
        return isWide() ? 16_383 : 127;
    }

    /** Returns whether a value means "pressed": any velocity above zero, or the upper half of a controller's range. */
    boolean isHigh(int value) {
        return note ? value > 0 : value > maxValue() / 2;
    }

    /** Returns the status byte of its messages. For a note, that is the one of a Note On. */
    int status() {
        return (note ? 0x90 : number == PITCH_WHEEL ? 0xE0 : 0xB0) | channel;
    }

    /** Returns the messages that give it this value. */
    List<byte[]> messagesFor(int value) {
        if (number == PITCH_WHEEL) {
            return List.of(new byte[] {(byte) status(), (byte) (value & 0x7F), (byte) (value >> 7)});
        }
        int parameter = number - NRPN;
        int[] data = {parameter >> 7, parameter & 0x7F, value >> 7, value & 0x7F};
        List<Integer> controllers = controllers();
        int skipped = data.length - controllers.size();
        return IntStream.range(0, controllers.size())
                .mapToObj(i -> new byte[] {(byte) status(), controllers.get(i).byteValue(), (byte) data[skipped + i]})
                .toList();
    }
}

package dev.pedalhost.core.mapping.midi;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts one channel's controllers together into banks, pairs and non-registered parameters. One thread at a time. */
final class ControllerDecoder {
    private static final int BANK = 0;
    private static final int BANK_LOW = 32;
    private static final int DATA = 6;
    private static final int DATA_LOW = 38;
    private static final int NRPN_LOW = 98;
    private static final int NRPN_HIGH = 99;
    private static final int RPN_LOW = 100;
    private static final int RPN_HIGH = 101;
    private static final int NO_PARAMETER = 16_383;

    static final List<Integer> NRPN_CONTROLLERS = List.of(NRPN_HIGH, NRPN_LOW, DATA, DATA_LOW);

    /** A value of 14 bits. If {@code refines} is set, only its low half is new. */
    record Move(MidiSource source, int value, boolean refines) {}

    private final int channel;

    /** The latest value of each controller, or -1. */
    private final int[] values = new int[128];

    /** The value of each selector that neither a program change nor data has followed yet, or -1. */
    private final int[] unused = new int[128];

    private boolean registered;
    private boolean repeated;

    ControllerDecoder(int channel) {
        this.channel = channel;
        Arrays.fill(values, -1);
        Arrays.fill(unused, -1);
    }

    /** Takes in a control change, and returns the value of 14 bits that it is part of, if any. */
    @Nullable
    Move decode(int controller, int value) {
        values[controller] = value;
        repeated = unused[controller] >= 0 && unused[controller] != value;
        unused[controller] = value;
        if (controller >= NRPN_LOW && controller <= RPN_HIGH) {
            registered = controller >= RPN_LOW;
        }
        int high = controller % MidiSource.PAIRS;
        if (controller >= 2 * MidiSource.PAIRS || values[high] < 0) {
            return null;
        }
        // Until the low half comes, the high one is repeated, so that a sender of that alone reaches both ends.
        int wide = values[high] << 7 | value;
        if (!isData(controller)) {
            return new Move(new MidiSource(channel, false, MidiSource.PAIR + high), wide, controller != high);
        }
        Arrays.fill(unused, NRPN_LOW, RPN_HIGH + 1, -1);
        return registered
                ? null
                : new Move(new MidiSource(channel, false, MidiSource.NRPN + parameter()), wide, controller != high);
    }

    private int parameter() {
        int high = values[registered ? RPN_HIGH : NRPN_HIGH];
        int low = values[registered ? RPN_LOW : NRPN_LOW];
        return high < 0 || low < 0 ? NO_PARAMETER : high << 7 | low;
    }

    private boolean isData(int controller) {
        return (controller == DATA || controller == DATA_LOW) && parameter() != NO_PARAMETER;
    }

    /**
     * Returns whether the controller that was just decoded is a knob or a switch of its own. One that selects a bank or a
     * parameter is, once it has changed with no program change or data in between.
     */
    boolean standsAlone(int controller) {
        boolean selects =
                controller == BANK || controller == BANK_LOW || (controller >= NRPN_LOW && controller <= RPN_HIGH);
        return selects ? repeated : !isData(controller);
    }

    /** Takes in a program change, and returns its bank. Some senders use only the high half, and others only the low one. */
    int bankOfProgramChange() {
        unused[BANK] = -1;
        unused[BANK_LOW] = -1;
        int high = Math.max(0, values[BANK]);
        int low = Math.max(0, values[BANK_LOW]);
        return low == 0 ? high : high << 7 | low;
    }
}

package dev.pedalhost.protocol;

/**
 * The numbers and the words for MIDI controllers of 14 bits. Each has a number beyond those of plain controllers, so that a
 * client which stores the number from {@code midi_mapped} can map it again.
 */
public final class Controllers {
    /** Added to the number of a controller from 0 to 31, this stands for it together with its low half, 32 above it. */
    private static final int PAIR = 256;

    private static final int PAIRS = 32;

    /** Added to the number of a non-registered parameter, this stands for that parameter. */
    private static final int NRPN = 16_384;

    private static final int NRPNS = 16_384;

    private static final String PAIR_WORD = "14bit:";
    private static final String NRPN_WORD = "nrpn:";

    private Controllers() {}

    private static boolean isPair(int controller) {
        return controller >= PAIR && controller < PAIR + PAIRS;
    }

    private static boolean isNrpn(int controller) {
        return controller >= NRPN && controller < NRPN + NRPNS;
    }

    static int read(String word) {
        if (word.startsWith(PAIR_WORD)) {
            return PAIR + Numbers.upTo(word.substring(PAIR_WORD.length()), "the first controller of a pair", PAIRS - 1);
        }
        if (word.startsWith(NRPN_WORD)) {
            return NRPN + Numbers.upTo(word.substring(NRPN_WORD.length()), "an NRPN", NRPNS - 1);
        }
        return Arg.readInteger(word);
    }

    /** Returns the word for a controller in a command. */
    public static String write(int controller) {
        if (isPair(controller)) {
            return PAIR_WORD + (controller - PAIR);
        }
        return isNrpn(controller) ? NRPN_WORD + (controller - NRPN) : String.valueOf(controller);
    }
}

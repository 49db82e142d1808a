package dev.pedalhost.protocol;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats numbers in the protocol's syntax, whatever the locale. */
public final class Numbers {
    private static final int EXACT_DIGITS = 15;

    private Numbers() {}

    /** Holds the number patterns, so that they are compiled only on first use. Plain decimals never need them. */
    private static final class Grammar {
        static final Pattern REAL = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
        static final Pattern HEX = Pattern.compile("[+-]?+0[xX]\\p{XDigit}++\\.?+\\p{XDigit}*+([pP][+-]?+\\d++)?+");
        static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?+[\\d.]*+,\\d++");
    }

    /** Parses a decimal or hexadecimal number into a finite double. Throws a {@link Refusal} for any other word. */
    public static double real(String word) {
        double plain = plainDecimal(word);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        Matcher hex = Grammar.HEX.matcher(word);
        String spelt = hex.matches() && hex.group(1) == null ? word + "p0" : word;
        if (hex.matches() || Grammar.REAL.matcher(word).matches()) {
            return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, Double.parseDouble(spelt)));
        }
        boolean comma = Grammar.DECIMAL_COMMA.matcher(word).matches();
        throw new Refusal(
                Status.REFUSED,
                Words.quoteForMessage(word)
                        + (comma ? " has a decimal comma; write it with a point" : " is not a number"));
    }

    /** Parses a number into a finite float, clamping it to the range of floats. */
    public static float single(String word) {
        return (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, real(word)));
    }

    /**
     * Parses a whole number, clamping it to the range of longs. A form such as {@code 1.0} is accepted, because clients
     * send it.
     */
    public static long whole(String word) {
        double value = real(word);
        if (value != Math.rint(value)) {
            throw new Refusal(Status.REFUSED, Words.quoteForMessage(word) + " is not a whole number");
        }
        try {
            return Math.abs(value) < 1e15 ? (long) value : Long.parseLong(word);
        } catch (NumberFormatException notPlainDigits) {
            return (long) value;
        }
    }

    /**
     * Parses the common case quickly and exactly: an optional minus sign, a few digits and an optional point. Returns
     * NaN for any other word.
     */
    private static double plainDecimal(String word) {
        boolean negative = word.startsWith("-");
        long digits = 0;
        int count = 0;
        double scale = 1;
        boolean fraction = false;
        for (int i = negative ? 1 : 0; i < word.length(); i++) {
            char c = word.charAt(i);
            if (c >= '0' && c <= '9' && count < EXACT_DIGITS) {
                digits = digits * 10 + (c - '0');
                count++;
                scale *= fraction ? 10 : 1;
            } else if (c == '.' && !fraction) {
                fraction = true;
            } else {
                return Double.NaN;
            }
        }
        return count == 0 ? Double.NaN : (negative ? -1 : 1) * (digits / scale);
    }

    /** Formats a number with a fixed count of decimals, as C's {@code %.Nf} does. */
    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }
        String digits = new BigDecimal(Math.abs(value))
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
        return Math.copySign(1, value) < 0 ? "-" + digits : digits;
    }

    /** Formats a float with few digits, but enough to be parsed back into the same float. */
    public static String exact(float value) {
        return Float.compare(value, -0f) == 0
                ? "-0"
                : new BigDecimal(Float.toString(value)).stripTrailingZeros().toPlainString();
    }

    /** Parses a whole number from 0 to {@code max}. {@code what} names it in the error message, as in "a channel". */
    public static int upTo(String word, String what, int max) {
        long number = whole(word);
        if (number < 0 || number > max) {
            throw new Refusal(Status.REFUSED, what + " is from 0 to " + max);
        }
        return (int) number;
    }
}

package dev.pedalhost.core.mapping.tempo;

import dev.pedalhost.core.model.failure.HostException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A length of time as musicians write it, such as {@code 1/4}, {@code 1/8.} or {@code 1/8t}. */
public record NoteValue(String text) {
    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,3})(?:/([1-9]\\d{0,3}))?([.t]?)");

    /** mod-ui writes the dividers of dotted notes with three decimals. */
    private static final double ROUNDING = 0.002;

    public NoteValue {
        if (!FORM.matcher(text).matches()) {
            throw HostException.refused("that is no note value; write one such as 1/4, 1/8. or 1/8t");
        }
    }

    /** Returns the note value of this many whole notes, by its usual name if it has one. */
    public static NoteValue of(double wholeNotes) {
        for (String base : List.of("4", "2", "1", "1/2", "1/4", "1/8", "1/16", "1/32", "1/64")) {
            for (String suffix : List.of("", ".", "t")) {
                NoteValue named = new NoteValue(base + suffix);
                if (Math.abs(named.wholeNotes() / wholeNotes - 1) < ROUNDING) {
                    return named;
                }
            }
        }
        return new NoteValue(Math.round(wholeNotes * 96) + "/96");
    }

    double wholeNotes() {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalStateException(text);
        }
        double plain =
                Double.parseDouble(parts.group(1)) / (parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2)));
        return plain * (parts.group(3).equals(".") ? 1.5 : parts.group(3).equals("t") ? 2.0 / 3 : 1);
    }
}

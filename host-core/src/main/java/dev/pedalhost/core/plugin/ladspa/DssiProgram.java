package dev.pedalhost.core.plugin.ladspa;

import java.net.URI;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One of a DSSI plugin's programs. Its preset URI is {@code program:BANK:NUMBER}. */
public record DssiProgram(int bank, int number) {
    static final int MAX_COUNT = 1 << 16;

    private static final Pattern URI = Pattern.compile("program:(\\d{1,9}):(\\d{1,9})");

    // The byte offsets of ProgramChange in ladspa_processor.h.
    private static final int CHANGE_BANK = 0;
    private static final int CHANGE_PROGRAM = 4;

    /** Reads the message that the kernel sends after a MIDI program change. */
    static DssiProgram read(ByteBuffer change) {
        return new DssiProgram(change.getInt(CHANGE_BANK), change.getInt(CHANGE_PROGRAM));
    }

    /** Parses a preset URI. Returns null if it does not name a program. */
    static @Nullable DssiProgram parse(String uri) {
        Matcher parts = URI.matcher(uri);
        return parts.matches()
                ? new DssiProgram(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
                : null;
    }

    public String uri() {
        return "program:" + bank + ":" + number;
    }
}

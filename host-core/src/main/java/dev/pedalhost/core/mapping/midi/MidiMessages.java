package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.model.failure.HostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Whole MIDI messages in a row, as hexadecimal bytes such as {@code c0 05 b0 10 7f}. The text is empty for none. */
public record MidiMessages(String text) {
    public static final MidiMessages NONE = new MidiMessages("");

    private static final int MAX_BYTES = 1024;
    private static final int SYSEX = 0xF0;
    private static final int END_OF_SYSEX = 0xF7;

    /** Throws unless the text holds whole messages. */
    public MidiMessages {
        String digits = text.replace(" ", "");
        if (digits.length() % 2 == 1
                || digits.length() > 2 * MAX_BYTES
                || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw HostException.refused(
                    "that is no MIDI; write up to " + MAX_BYTES + " bytes in hexadecimal, such as \"c0 05 b0 10 7f\"");
        }
        byte[] bytes = HexFormat.of().parseHex(digits);
        split(bytes);
        text = HexFormat.ofDelimiter(" ").formatHex(bytes);
    }

    public boolean isEmpty() {
        return text.isEmpty();
    }

    List<byte[]> messages() {
        return split(HexFormat.ofDelimiter(" ").parseHex(text));
    }

    private static List<byte[]> split(byte[] bytes) {
        List<byte[]> messages = new ArrayList<>();
        for (int start = 0, end; start < bytes.length; start = end) {
            end = start + 1;
            while (end < bytes.length && bytes[end] >= 0) {
                end++;
            }
            int status = bytes[start] & 0xFF;
            boolean whole = status == SYSEX
                    ? end < bytes.length && (bytes[end] & 0xFF) == END_OF_SYSEX
                    : end - start == lengthOf(status);
            if (!whole) {
                throw HostException.refused(
                        "'" + HexFormat.ofDelimiter(" ").formatHex(bytes, start, end) + "' is no whole MIDI message");
            }
            end += status == SYSEX ? 1 : 0;
            messages.add(Arrays.copyOfRange(bytes, start, end));
        }
        return messages;
    }

    /** Returns the length of the messages with this status, or 0 if there are none. */
    private static int lengthOf(int status) {
        return switch (status < SYSEX ? status & 0xF0 : status) {
            case 0x80, 0x90, 0xA0, 0xB0, 0xE0, 0xF2 -> 3;
            case 0xC0, 0xD0, 0xF1, 0xF3 -> 2;
            case 0xF6, 0xF8, 0xFA, 0xFB, 0xFC, 0xFF -> 1;
            default -> 0;
        };
    }
}

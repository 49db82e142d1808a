package dev.pedalhost.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Decodes text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line ends. */
public final class TextFile {
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final String END_OF_DOS_FILE = "\032";

    private TextFile() {}

    public static List<String> lines(byte[] bytes) {
        String text = new String(bytes, charsetOf(bytes));
        text = text.endsWith(END_OF_DOS_FILE) ? text.substring(0, text.length() - 1) : text;
        // Concatenated files have a byte-order mark at the start of each part, so every line is checked for one.
        return text.lines()
                .map(line -> line.startsWith(BYTE_ORDER_MARK) ? line.substring(1) : line)
                .toList();
    }

    /**
     * Returns whether decoded text holds a replacement character or a NUL, which means that its bytes were not valid
     * text.
     */
    public static boolean isDamaged(String text) {
        return text.indexOf('\uFFFD') >= 0 || text.indexOf(0) >= 0;
    }

    /**
     * Detects the encoding from the first bytes. Without a byte-order mark, it assumes that the first character is
     * ASCII, as that of any command or comment is.
     */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 4) {
            return bytes.length == 2 && bytes[0] < 0 ? StandardCharsets.UTF_16 : UTF_8;
        }
        int start = ByteBuffer.wrap(bytes).getInt();
        if (start >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if ((start & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (start >>> 16 == 0xFEFF || bytes[0] == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return start >>> 16 == 0xFFFE || bytes[1] == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }
}

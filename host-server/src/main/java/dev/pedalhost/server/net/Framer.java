package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one connection's bytes into commands.
 *
 * <p>Until the connection has sent a NUL, a newline outside quotes ends a command too. The connection also ends one by
 * {@link #takeRest} after a silence.
 */
final class Framer {
    private static final long SHORT_PAUSE_MILLIS = 5;
    private static final long LONG_PAUSE_MILLIS = 1000;
    private static final int USUAL_BYTES = 4096;

    private byte[] bytes = new byte[USUAL_BYTES];
    private int start;
    private int end;

    /** No terminator lies between start and here. */
    private int scanned;

    private boolean quoted;
    private boolean usesNul;

    void add(ByteBuf more) {
        int count = more.readableBytes();
        if (end + count > bytes.length || start == end) {
            int needed = end - start + count;
            boolean wasteful = bytes.length > 64 * Math.max(needed, USUAL_BYTES);
            byte[] roomy = needed > bytes.length || wasteful ? new byte[Math.max(USUAL_BYTES, 2 * needed)] : bytes;
            System.arraycopy(bytes, start, roomy, 0, end - start);
            bytes = roomy;
            scanned -= start;
            end -= start;
            start = 0;
        }
        more.readBytes(bytes, end, count);
        for (int i = end; !usesNul && i < end + count; i++) {
            usesNul = bytes[i] == 0;
        }
        end += count;
    }

    /** The next whole command, or null. Spare terminators are skipped. Throws if a command is too long. */
    @Nullable
    String next() {
        for (int at = findEnd(); at < end; at = findEnd()) {
            boolean blankLine = bytes[at] == '\n' && isBlank(at);
            String command = cut(at, at + 1);
            if (!command.isEmpty() && !blankLine) {
                return command;
            }
        }
        requireShort(end);
        return null;
    }

    private int findEnd() {
        byte[] text = bytes;
        int at = scanned;
        if (usesNul) {
            while (at < end && text[at] != 0) {
                at++;
            }
        } else {
            for (; at < end && (quoted || text[at] != '\n'); at++) {
                // A doubled quote flips twice, so only the backslash needs care.
                quoted ^= text[at] == '"' && !(quoted && text[at - 1] == '\\');
            }
        }
        scanned = at;
        return at;
    }

    /** Takes what is there for a command. Null if that is nothing but white space. */
    @Nullable
    String takeRest() {
        boolean blank = isBlank(end);
        String command = cut(end, end);
        return blank ? null : command;
    }

    private String cut(int until, int next) {
        requireShort(until);
        String command = new String(bytes, start, until - start, UTF_8);
        start = next;
        scanned = next;
        quoted = false;
        return command;
    }

    private void requireShort(int until) {
        if (until - start > Language.MAX_COMMAND_BYTES) {
            throw new Refusal(Status.FULL, "a command can have " + (Language.MAX_COMMAND_BYTES >> 20) + " MiB at most");
        }
    }

    private boolean isBlank(int until) {
        for (int i = start; i < until; i++) {
            if (!Character.isWhitespace(bytes[i])) {
                return false;
            }
        }
        return true;
    }

    /** The bytes that have not become commands yet. */
    int pending() {
        return end - start;
    }

    /** How long a silence ends an unfinished command. */
    long timeoutMillis() {
        return usesNul ? LONG_PAUSE_MILLIS : SHORT_PAUSE_MILLIS;
    }
}

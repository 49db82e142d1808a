package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * Splits the bytes that one connection receives into NUL-terminated commands.
 *
 * <p>Until the client has sent a NUL, a newline outside quotes also ends a command. When the client pauses, the
 * connection ends an unterminated command by calling {@link #takeRest}.
 */
final class Framer {
    private static final long SHORT_PAUSE_MILLIS = 5;
    private static final long LONG_PAUSE_MILLIS = 1000;
    private static final int INITIAL_CAPACITY = 4096;

    private byte[] bytes = new byte[INITIAL_CAPACITY];
    private int start;
    private int end;

    /** The index up to which the bytes have been searched for a terminator without finding one. */
    private int scanned;

    private boolean quoted;
    private boolean usesNul;

    void add(ByteBuf more) {
        int count = more.readableBytes();
        if (end + count > bytes.length || start == end) {
            int needed = end - start + count;
            boolean wasteful = bytes.length > 64 * Math.max(needed, INITIAL_CAPACITY);
            byte[] target =
                    needed > bytes.length || wasteful ? new byte[Math.max(INITIAL_CAPACITY, 2 * needed)] : bytes;
            System.arraycopy(bytes, start, target, 0, end - start);
            bytes = target;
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

    /**
     * Returns the next complete command, or null if there is none. Surplus terminators are skipped. Throws if a command
     * is too long.
     */
    @Nullable
    String next() {
        for (int at = findEnd(); at < end; at = findEnd()) {
            boolean blankLine = bytes[at] == '\n' && isBlank(at);
            String command = takeCommand(at, at + 1);
            if (!command.isEmpty() && !blankLine) {
                return command;
            }
        }
        checkLength(end);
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
                // A doubled quote toggles the flag twice, so only a quote escaped by a backslash needs a check.
                quoted ^= text[at] == '"' && !(quoted && text[at - 1] == '\\');
            }
        }
        scanned = at;
        return at;
    }

    /**
     * Returns the remaining bytes as a command although they lack a terminator, or null if they are only white space.
     */
    @Nullable
    String takeRest() {
        boolean blank = isBlank(end);
        String command = takeCommand(end, end);
        return blank ? null : command;
    }

    private String takeCommand(int until, int next) {
        checkLength(until);
        String command = new String(bytes, start, until - start, UTF_8);
        start = next;
        scanned = next;
        quoted = false;
        return command;
    }

    private void checkLength(int until) {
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

    /** Returns the number of buffered bytes that have not been returned as commands yet. */
    int pending() {
        return end - start;
    }

    /** Returns how long the client must pause before an unterminated command counts as complete. */
    long timeoutMillis() {
        return usesNul ? LONG_PAUSE_MILLIS : SHORT_PAUSE_MILLIS;
    }
}

package dev.pedalhost.protocol;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;

/** Splits a command into words, and quotes words so that they split back the same. */
public final class Words {
    private static final int MAX_CITATION_LENGTH = 200;

    private Words() {}

    /** Splits a command that a client sent into words. An unclosed quote runs to the end of the command. */
    public static List<String> split(String command) {
        return split(command, false);
    }

    private static List<String> split(String text, boolean script) {
        List<String> words = new ArrayList<>();
        int end = text.length();
        int at = 0;
        while (end > 0 && isBlank(text.charAt(end - 1))) {
            end--;
        }
        while (at < end && isBlank(text.charAt(at))) {
            at++;
        }
        while (at < end && !(script && text.charAt(at) == '#')) {
            int start = at;
            while (at < end && !isSeparator(text.charAt(at)) && text.charAt(at) != '"') {
                at++;
            }
            if (at < end && text.charAt(at) == '"') {
                StringBuilder word = new StringBuilder().append(text, start, at);
                at = readQuoted(text, at, end, word, script);
                words.add(word.toString());
            } else {
                words.add(text.substring(start, at));
            }
            while (at < end && isSeparator(text.charAt(at))) {
                at++;
            }
        }
        return words;
    }

    /**
     * Splits a line of a script into words. A word that starts with {@code #} begins a comment, and quotes must be
     * closed.
     */
    public static List<String> splitScriptLine(String line) {
        return split(line, true);
    }

    private static int readQuoted(String text, int start, int end, StringBuilder word, boolean mustClose) {
        boolean quoted = false;
        int at = start;
        for (; at < end && (quoted || !isSeparator(text.charAt(at))); at++) {
            char c = text.charAt(at);
            if (quoted && (c == '\\' || c == '"') && at + 1 < end && text.charAt(at + 1) == '"') {
                word.append('"');
                at++;
            } else if (c == '"') {
                quoted = !quoted;
            } else {
                word.append(c);
            }
        }
        if (quoted && mustClose) {
            throw new Refusal(Status.REFUSED, "a quote is not closed");
        }
        return at;
    }

    public static String quote(String word) {
        boolean plain = !word.isEmpty() && word.charAt(0) != '#';
        for (int i = 0; plain && i < word.length(); i++) {
            plain = !isBlank(word.charAt(i)) && word.charAt(i) != '"';
        }
        if (plain) {
            return word;
        }
        // A backslash before the closing quote would escape it, so trailing ones go outside.
        int end = word.length();
        while (end > 0 && word.charAt(end - 1) == '\\') {
            end--;
        }
        return '"' + word.substring(0, end).replace("\"", "\\\"") + '"' + word.substring(end);
    }

    public static String join(List<String> words) {
        StringJoiner line = new StringJoiner(" ");
        words.forEach(word -> line.add(quote(word)));
        return line.toString();
    }

    /**
     * Quotes a user's word for an error message, shortening it if it is long and showing invisible characters as code
     * points.
     */
    public static String quoteForMessage(String word) {
        StringBuilder cited = new StringBuilder("'");
        word.codePoints().limit(MAX_CITATION_LENGTH).forEach(c -> {
            boolean invisible = Character.isISOControl(c)
                    || Character.getType(c) == Character.FORMAT
                    || (c != ' ' && Character.isSpaceChar(c));
            cited.append(invisible ? String.format(Locale.ROOT, "<U+%04X>", c) : Character.toString(c));
        });
        return cited.append(word.length() > MAX_CITATION_LENGTH ? "...'" : "'").toString();
    }

    private static boolean isSeparator(char c) {
        return c == ' ' || c == '\t';
    }

    private static boolean isBlank(char c) {
        return isSeparator(c) || c == '\r' || c == '\n';
    }

    /** Converts a word to a path. As in a Unix shell, a leading {@code ~/} stands for the home folder. */
    public static Path pathOf(String word) {
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        return Path.of(word.startsWith("~/") ? home + word.substring(1) : word);
    }
}

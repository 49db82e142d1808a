package dev.pedalhost.app.shell;

import dev.pedalhost.protocol.Words;
import java.util.ArrayList;
import java.util.List;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Splits a line for JLine by the protocol's rules, in which backslashes and single quotes are ordinary characters. */
final class LineParser implements Parser {
    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        int start = 0;
        boolean quoted = false;
        for (int i = 0; i < cursor; i++) {
            char c = line.charAt(i);
            quoted ^= c == '"' && !(quoted && line.charAt(i - 1) == '\\');
            start = !quoted && Character.isWhitespace(c) ? i + 1 : start;
        }
        List<String> words = new ArrayList<>(Words.split(line.substring(0, start)));
        // Close an open quote before splitting, so that white space at the end of the word is kept.
        List<String> last = Words.split(line.substring(start, cursor) + (quoted ? "\"" : ""));
        words.add(last.isEmpty() ? "" : last.get(0));
        return new Line(line, cursor, words, cursor - start);
    }

    @Override
    public boolean isEscapeChar(char c) {
        return false;
    }

    /** The words up to the cursor. The last is the one being typed. */
    private record Line(String line, int cursor, List<String> words, int rawWordCursor)
            implements CompletingParsedLine {
        @Override
        public String word() {
            return words.get(wordIndex());
        }

        @Override
        public int wordCursor() {
            return word().length();
        }

        @Override
        public int wordIndex() {
            return words.size() - 1;
        }

        @Override
        public int rawWordLength() {
            return rawWordCursor;
        }

        /** Quotes a completion candidate. An unfinished word, such as a folder, is left without its closing quote. */
        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            String quoted = candidate.isEmpty() ? "" : Words.quote(candidate.toString());
            return complete || !quoted.endsWith("\"") ? quoted : quoted.substring(0, quoted.length() - 1);
        }
    }
}

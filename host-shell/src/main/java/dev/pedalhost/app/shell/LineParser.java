package dev.pedalhost.app.shell;

import dev.pedalhost.protocol.Words;
import java.util.ArrayList;
import java.util.List;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Lets JLine see a line as the protocol does, where backslashes and single quotes are ordinary. */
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
        // The closing quote keeps white space at the end of an open one.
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

        /** An unfinished word, such as a folder, keeps its quote open. */
        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            String quoted = candidate.isEmpty() ? "" : Words.quote(candidate.toString());
            return complete || !quoted.endsWith("\"") ? quoted : quoted.substring(0, quoted.length() - 1);
        }
    }
}

package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits text into commands and words as a POSIX shell would, but expands nothing and runs nothing. */
final class ShellWords {
    private static final String NEEDS_A_SHELL = "$`|&<>()";

    /** A command's words, and the line on which it starts. */
    record Statement(int line, List<String> words) {}

    private final String name;
    private final String text;
    private final List<Statement> statements = new ArrayList<>();
    private List<String> words = new ArrayList<>();
    private @Nullable StringBuilder word;
    private int at;
    private int statementStart;

    private ShellWords(String name, String text) {
        this.name = name;
        this.text = text;
    }

    static List<Statement> read(Path file) {
        return new ShellWords(file.toString(), String.join("\n", TextFile.lines(Script.bytesOf(file))) + "\n\n")
                .split();
    }

    private List<Statement> split() {
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c == '\n' || c == ';') {
                endStatement();
            } else if (c == ' ' || c == '\t') {
                endWord();
            } else if (c == '#' && word == null) {
                at = text.indexOf('\n', at);
            } else if (c == '\\') {
                readEscaped();
            } else if (c == '\'' || c == '"') {
                readQuoted(c);
            } else {
                word().append(plain(c));
            }
        }
        endStatement();
        return statements;
    }

    private StringBuilder word() {
        statementStart = word == null && words.isEmpty() ? at : statementStart;
        word = word == null ? new StringBuilder() : word;
        return word;
    }

    private char plain(char c) {
        if (NEEDS_A_SHELL.indexOf(c) >= 0) {
            throw failure(at, "'" + c + "' needs a shell, and this file is only read; put single quotes around it");
        }
        return c;
    }

    /**
     * Reads what follows a backslash. If only white space follows, the line is continued, since editors hide that slip.
     */
    private void readEscaped() {
        int lineEnd = text.indexOf('\n', at);
        if (text.substring(at, lineEnd).isBlank()) {
            at = lineEnd + 1;
        } else {
            word().append(text.charAt(at++));
        }
    }

    private void readQuoted(char quote) {
        StringBuilder into = word();
        for (int start = at; at == text.length() || text.charAt(at) != quote; ) {
            if (at == text.length()) {
                throw failure(start, "a quote is not closed");
            }
            char c = text.charAt(at++);
            if (quote == '"' && c == '\\' && "\"\\$`".indexOf(text.charAt(at)) >= 0) {
                into.append(text.charAt(at++));
            } else {
                into.append(quote == '"' && (c == '$' || c == '`') ? plain(c) : c);
            }
        }
        at++;
    }

    private void endWord() {
        if (word != null) {
            if (TextFile.isDamaged(word.toString())) {
                throw failure(at - 1, "this is not UTF-8 text; save the file as that");
            }
            words.add(word.toString());
            word = null;
        }
    }

    private void endStatement() {
        endWord();
        if (!words.isEmpty()) {
            statements.add(new Statement(lineOf(statementStart), words));
            words = new ArrayList<>();
        }
    }

    private int lineOf(int position) {
        return 1 + (int) text.chars().limit(position).filter(c -> c == '\n').count();
    }

    private HostException failure(int position, String cause) {
        return HostException.refused(cause).at(name + ":" + lineOf(position));
    }
}

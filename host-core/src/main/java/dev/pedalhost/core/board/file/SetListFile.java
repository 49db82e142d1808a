package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a set list's file. An edit gives new contents, and keeps the comments and the lines that are wrong.
 *
 * @param channel the MIDI channel that it follows, or {@link #ANY_CHANNEL}
 * @param unread the lines that are wrong, and are left out
 */
record SetListFile(Path path, List<String> lines, int channel, List<SetList.Entry> entries, List<Problem> unread) {
    static final int ANY_CHANNEL = -1;

    /** The last program of the last bank. */
    private static final int MAX_PROGRAM = 128 * 16_384 - 1;

    private static final String CHANNEL = "channel";
    private static final String MIDI = "midi";

    /** Reads a set list. Throws if the file cannot be read. */
    static SetListFile read(Path file) {
        return of(file, TextFile.lines(Script.bytesOf(file)));
    }

    static SetListFile of(Path file, List<String> lines) {
        int channel = ANY_CHANNEL;
        Map<Integer, SetList.Entry> entries = new LinkedHashMap<>();
        Map<Integer, MidiMessages> midi = new HashMap<>();
        List<Problem> unread = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String place = file + ":" + (i + 1);
            try {
                List<String> words = Words.splitScriptLine(lines.get(i));
                if (words.size() == 2 && words.get(0).equals(CHANNEL)) {
                    channel = Numbers.upTo(words.get(1), "a channel", MidiSource.CHANNELS - 1);
                } else if (words.size() > 2 && words.get(0).equals(MIDI)) {
                    midi.put(
                            programOf(words.get(1)),
                            new MidiMessages(String.join(" ", words.subList(2, words.size()))));
                } else if (!words.isEmpty()) {
                    SetList.Entry entry = entryOf(words, place, AtomicFiles.folderOf(file));
                    if (entries.putIfAbsent(entry.program(), entry) != null) {
                        throw HostException.refused("program " + entry.program() + " is listed twice");
                    }
                }
            } catch (HostException | Refusal e) {
                unread.add(new Problem(
                        Problem.Kind.LINE,
                        place,
                        Problem.NO_INSTANCE,
                        lines.get(i).strip(),
                        e));
            }
        }
        midi.forEach((program, messages) -> entries.computeIfPresent(
                program,
                (same, old) -> new SetList.Entry(
                        program, old.board(), old.snapshot(), old.glideMillis(), messages, old.place())));
        return new SetListFile(file, List.copyOf(lines), channel, List.copyOf(entries.values()), List.copyOf(unread));
    }

    private static int programOf(String word) {
        return Numbers.upTo(word, "a program", MAX_PROGRAM);
    }

    private static SetList.Entry entryOf(List<String> words, String place, Path base) {
        if (words.size() == 1 || words.size() > 4) {
            throw HostException.refused(
                    "a line is PROGRAM FOLDER [SNAPSHOT [MS]], with quotes around a name that has spaces");
        }
        return new SetList.Entry(
                programOf(words.get(0)),
                new BoardFolder(base.resolve(words.get(1).replace('\0', ' '))).path(),
                words.size() > 2 ? words.get(2) : "",
                words.size() > 3 ? Numbers.upTo(words.get(3), "a glide", Snapshots.MAX_GLIDE_MILLIS) : 0,
                MidiMessages.NONE,
                place);
    }

    /** Returns the entry with this program, or null if there is none. */
    SetList.@Nullable Entry find(int program) {
        return entries.stream()
                .filter(entry -> entry.program() == program)
                .findFirst()
                .orElse(null);
    }

    SetList.Entry require(int program) {
        SetList.Entry entry = find(program);
        if (entry == null) {
            throw HostException.refused("the set list has no program " + program);
        }
        return entry;
    }

    private static int lineOf(SetList.Entry entry) {
        return Integer.parseInt(entry.place().substring(entry.place().lastIndexOf(':') + 1)) - 1;
    }

    private SetListFile edited(Consumer<List<String>> edit) {
        List<String> changed = new ArrayList<>(lines);
        edit.accept(changed);
        return of(path, changed);
    }

    /** Adds an entry at the end, or replaces the one with that program. */
    SetListFile withEntry(int program, Path board, String snapshot, int glideMillis) {
        Path base = new BoardFolder(AtomicFiles.folderOf(path)).path();
        Path folder = board.startsWith(base) && !board.equals(base) ? base.relativize(board) : board;
        List<String> all = List.of(String.valueOf(program), folder.toString(), snapshot, String.valueOf(glideMillis));
        List<String> words = all.subList(0, glideMillis != 0 ? 4 : snapshot.isEmpty() ? 2 : 3);
        entryOf(words, "", base);
        SetList.Entry old = find(program);
        return edited(changed -> {
            if (old == null) {
                changed.add(Words.join(words));
            } else {
                changed.set(lineOf(old), Words.join(words) + commentOf(lines.get(lineOf(old))));
            }
        });
    }

    /** Returns the comment at the end of a line that can be read, with the space before it. */
    private static String commentOf(String line) {
        Matcher start = Pattern.compile("\\s+#").matcher(line);
        while (start.find()) {
            // Only a comment can be changed without changing the words.
            String changed = line.substring(0, start.end()) + "x" + line.substring(start.end());
            if (Words.splitScriptLine(changed).equals(Words.splitScriptLine(line))) {
                return line.substring(start.start());
            }
        }
        return "";
    }

    SetListFile without(int program) {
        SetListFile quiet = withMidi(program, MidiMessages.NONE);
        return quiet.edited(changed -> changed.remove(lineOf(quiet.require(program))));
    }

    SetListFile withPosition(int program, int position) {
        int from = lineOf(require(program));
        if (position < 0 || position >= entries.size()) {
            throw new HostException(Reason.VALUE_OUT_OF_RANGE, "the positions go from 0 to " + (entries.size() - 1));
        }
        return edited(changed -> changed.add(lineOf(entries.get(position)), changed.remove(from)));
    }

    SetListFile withMidi(int program, MidiMessages messages) {
        require(program);
        SetListFile quiet = withoutLines(List.of(MIDI, String.valueOf(program)));
        return messages.isEmpty()
                ? quiet
                : quiet.edited(changed ->
                        changed.add(lineOf(quiet.require(program)) + 1, MIDI + " " + program + " " + messages.text()));
    }

    SetListFile withChannel(int wanted) {
        SetListFile any = withoutLines(List.of(CHANNEL));
        if (wanted == ANY_CHANNEL) {
            return any;
        }
        MidiSource.requireChannel(wanted);
        return any.edited(changed -> changed.add(0, CHANNEL + " " + wanted));
    }

    private SetListFile withoutLines(List<String> firstWords) {
        String start = "\\s*" + String.join("\\s+", firstWords) + "\\s.*";
        return edited(changed -> changed.removeIf(line -> line.matches(start)));
    }

    /** Gives other boards and snapshots to the entries. Those that keep theirs keep their lines too. */
    SetListFile withEach(Function<SetList.Entry, Path> boards, Function<SetList.Entry, String> snapshots) {
        SetListFile result = this;
        for (SetList.Entry entry : entries) {
            Path board = boards.apply(entry);
            String snapshot = snapshots.apply(entry);
            if (!board.equals(entry.board()) || !snapshot.equals(entry.snapshot())) {
                result = result.withEntry(entry.program(), board, snapshot, entry.glideMillis());
            }
        }
        return result;
    }

    /** Returns the same set list for another file, with its boards' paths written as seen from there. */
    SetListFile at(Path other) {
        return of(other, lines).withEach(moved -> require(moved.program()).board(), SetList.Entry::snapshot);
    }

    void write() {
        try {
            AtomicFiles.write(path, lines.isEmpty() ? "" : BoardWriter.textOf(lines));
        } catch (IOException e) {
            throw HostException.cannot("write " + path, e);
        }
    }
}

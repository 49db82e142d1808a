package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import dev.pedalhost.protocol.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The contents of a set list's file.
 *
 * @param channel the MIDI channel that it follows, or {@link #ANY_CHANNEL}
 * @param unread the lines that are wrong, and are left out
 */
record SetListFile(int channel, List<SetList.Entry> entries, List<Problem> unread) {
    static final int ANY_CHANNEL = -1;

    /** Reads a set list. Throws if the file cannot be read, or has no entry. */
    static SetListFile read(Path file) {
        int channel = ANY_CHANNEL;
        List<SetList.Entry> entries = new ArrayList<>();
        List<Problem> unread = new ArrayList<>();
        List<String> lines = TextFile.lines(Script.bytesOf(file));
        for (int i = 0; i < lines.size(); i++) {
            String place = file + ":" + (i + 1);
            try {
                List<String> words = Words.splitScriptLine(lines.get(i));
                if (words.size() == 2 && words.get(0).equals("channel")) {
                    channel = Numbers.upTo(words.get(1), "a channel", MidiSource.CHANNELS - 1);
                } else if (!words.isEmpty()) {
                    entries.add(entryOf(words, place, AtomicFiles.folderOf(file), entries));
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
        if (entries.isEmpty()) {
            throw unread.isEmpty() ? HostException.refused(file + " lists no board") : Problem.refusal(unread, "");
        }
        return new SetListFile(channel, List.copyOf(entries), List.copyOf(unread));
    }

    private static SetList.Entry entryOf(List<String> words, String place, Path base, List<SetList.Entry> earlier) {
        if (words.size() == 1 || words.size() > 4) {
            throw HostException.refused(
                    "a line is PROGRAM FOLDER [SNAPSHOT [MS]], with quotes around a name that has spaces");
        }
        int program = Numbers.upTo(words.get(0), "a program", 127);
        if (earlier.stream().anyMatch(entry -> entry.program() == program)) {
            throw HostException.refused("program " + program + " is listed twice");
        }
        return new SetList.Entry(
                program,
                new BoardFolder(base.resolve(words.get(1).replace('\0', ' '))).path(),
                words.size() > 2 ? words.get(2) : "",
                words.size() > 3 ? Numbers.upTo(words.get(3), "a glide", Snapshots.MAX_GLIDE_MILLIS) : 0,
                place);
    }
}

package dev.pedalhost.protocol;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A file of commands, read whole and checked before any of it runs. */
public record Script(List<Line> lines) {
    public static final int MAX_FILE_BYTES = 16 << 20;

    /** A parsed command, with its place in the script as {@code file:line}. */
    public record Line(String place, Call call) {}

    /** Reads and parses a script. Throws a {@link Refusal} that names the file and line of the first error. */
    public static Script read(Path file) {
        return parse(file.toString(), bytesOf(file));
    }

    /** Returns the bytes of a text file. Throws a {@link Refusal} if it is unreadable or over a script's size limit. */
    public static byte[] bytesOf(Path file) {
        if (Files.isDirectory(file)) {
            throw new Refusal(Refusal.UNREADABLE_FILE, file + " is a folder");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw new Refusal(Status.FULL, file + " is larger than " + (MAX_FILE_BYTES >> 20) + " MiB");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new Refusal(Refusal.UNREADABLE_FILE, "there is no file " + file);
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new Refusal(Refusal.UNREADABLE_FILE, "cannot read " + file + ": " + cause);
        }
    }

    /** Parses commands that do not come from a file. The place of each line is empty. */
    public static Script of(List<String> commands) {
        return new Script(commands.stream()
                .filter(text -> !text.isEmpty())
                .map(text -> new Line("", Language.parse(text)))
                .toList());
    }

    public static Script parse(String name, byte[] bytes) {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (String text : TextFile.lines(bytes)) {
            String place = name + ":" + ++number;
            try {
                List<String> words = Words.splitScriptLine(text);
                if (words.stream().anyMatch(TextFile::isDamaged)) {
                    throw new Refusal(Status.REFUSED, "this is not UTF-8 or UTF-16 text; save the file as UTF-8");
                }
                if (!words.isEmpty()) {
                    lines.add(new Line(place, Language.parse(words)));
                }
            } catch (Refusal refusal) {
                throw refusal.at(place);
            }
        }
        return new Script(List.copyOf(lines));
    }
}

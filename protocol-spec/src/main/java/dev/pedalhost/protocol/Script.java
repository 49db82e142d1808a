package dev.pedalhost.protocol;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file of commands, read whole and checked before any of it runs. */
public record Script(List<Line> lines) {
    public static final int MAX_FILE_BYTES = 64 << 20;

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
            // The size spares reading a huge file, but a pipe has none.
            byte[] bytes = Files.size(file) > MAX_FILE_BYTES ? null : in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes == null || bytes.length > MAX_FILE_BYTES) {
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

    public static Script parse(String name, byte[] bytes) {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (String text : TextFile.lines(bytes)) {
            String place = name + ":" + ++number;
            try {
                Call call = parseLine(text);
                if (call != null) {
                    lines.add(new Line(place, call));
                }
            } catch (Refusal refusal) {
                throw refusal.at(place);
            }
        }
        return new Script(List.copyOf(lines));
    }

    /** Parses one line of a file. Returns null if it is empty or a comment. */
    public static @Nullable Call parseLine(String text) {
        List<String> words = Words.splitScriptLine(text);
        if (words.stream().anyMatch(TextFile::isDamaged)) {
            throw new Refusal(Status.REFUSED, "this is not UTF-8 or UTF-16 text; save the file as UTF-8");
        }
        return words.isEmpty() ? null : Language.parse(words);
    }
}

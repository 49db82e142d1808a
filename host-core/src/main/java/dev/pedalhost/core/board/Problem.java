package dev.pedalhost.core.board;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Spelling;
import java.nio.file.Path;
import java.util.List;

/**
 * One thing that keeps a board from playing as it was saved.
 *
 * @param place its line as {@code file:line}, or empty
 * @param instance the instance that it concerns, or {@link #NO_INSTANCE}
 * @param subject what is missing, such as a URI, a symbol or a path
 * @param failure a {@link HostException} or a {@link Refusal}, without the place
 */
public record Problem(Kind kind, String place, int instance, String subject, RuntimeException failure) {
    public static final int NO_INSTANCE = -1;

    private static final int MAX_NAMED = 200;

    public enum Kind {
        PLUGIN,
        CONTROL,
        PORT,
        FILE,
        PROPERTY,
        PRESET,
        STATE,
        SNAPSHOT,
        /** A set list's entry whose board cannot be played at all. */
        BOARD,
        /** A line that cannot be read, or is wrong in another way. */
        LINE,
        /** A port of a device or another program. It is connected when it appears, so no load is refused for it. */
        ABSENT_PORT,
        /** JACK refused a part of the board when it was rebuilt, and that part is gone from the playing board. */
        REBUILD,
        /** The playing board cannot be saved automatically, so its latest edits would not outlast a power cut. */
        STORE
    }

    public static Problem ofMissingFile(String place, int instance, Path file) {
        return new Problem(
                Kind.FILE,
                place,
                instance,
                file.toString(),
                new HostException(Reason.FILE_FAILED, "instance " + instance + " lacks the file " + file));
    }

    /** Returns whether a strict load is refused because of it. */
    public boolean blocks() {
        return kind != Kind.ABSENT_PORT;
    }

    /** Returns the cause as a clause for the user, with a suggestion if a name may be mistyped. */
    public String message() {
        return failure.getMessage()
                + (failure instanceof HostException e ? Spelling.suggestion(e.typed(), e.known()) : "");
    }

    /** Returns the message with the place before it. */
    public String describe() {
        return place.isEmpty() ? message() : place + ": " + message();
    }

    /** Returns the number of its line, or 0 if it has none. */
    public int line() {
        String number = place.substring(place.lastIndexOf(':') + 1);
        return number.matches("\\d{1,9}") ? Integer.parseInt(number) : 0;
    }

    /** Returns one failure that names all these problems and then the way out. It has the first one's status. */
    public static RuntimeException refusal(List<Problem> problems, String wayOut) {
        Problem first = problems.get(0);
        StringBuilder text = new StringBuilder(first.describe());
        for (Problem each : problems.subList(1, Math.min(problems.size(), MAX_NAMED))) {
            text.append(each.line() == 0 ? "; " : "; line " + each.line() + ": ")
                    .append(each.message());
        }
        if (problems.size() > MAX_NAMED) {
            text.append("; board_check lists ")
                    .append(problems.size() - MAX_NAMED)
                    .append(" more");
        }
        text.append(wayOut.isEmpty() ? "" : "; " + wayOut);
        return first.failure instanceof HostException e
                ? new HostException(e.reason(), text.toString())
                : new Refusal(((Refusal) first.failure).reply(), text.toString());
    }
}

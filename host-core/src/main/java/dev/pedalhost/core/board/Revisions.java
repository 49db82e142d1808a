package dev.pedalhost.core.board;

import java.util.HashMap;
import java.util.Map;

/** Numbers the edits of the playing board, to tell whether it has any that are not saved. It is thread-safe. */
public final class Revisions {
    /** A point in the edits. {@code board} differs for each board that has been loaded or begun. */
    public record Mark(long board, long revision) {}

    /** The revision that each board was loaded or saved at, by its name. */
    private final Map<String, Long> saved = new HashMap<>();

    private long count;
    private Mark present = new Mark(0, 0);

    public synchronized Mark mark() {
        return present;
    }

    public synchronized void noteEdit() {
        present = new Mark(present.board, ++count);
    }

    synchronized void begin(String name) {
        count++;
        present = new Mark(count, count);
        noteSaved(name, present);
    }

    public synchronized void noteSaved(String name, Mark mark) {
        saved.put(name, mark.revision);
    }

    /** Lets a board go on under another name. One that loses its name is no longer saved anywhere. */
    synchronized void rename(String name, String newName) {
        saved.put(newName, newName.isEmpty() && !name.isEmpty() ? -1 : saved.getOrDefault(name, 0L));
    }

    synchronized void goBackTo(Mark mark) {
        present = mark;
    }

    synchronized boolean differsFromSaved(String name) {
        return saved.getOrDefault(name, 0L) != present.revision;
    }
}

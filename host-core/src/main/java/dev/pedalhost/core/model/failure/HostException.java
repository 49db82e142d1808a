package dev.pedalhost.core.model.failure;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Thrown when the host refuses a request. The message is a clause for the user that names the cause. */
public final class HostException extends RuntimeException {
    private final Reason reason;
    private final String typed;
    private final List<String> known;

    public HostException(Reason reason, String message) {
        this(reason, message, "", List.of());
    }

    /**
     * Creates the failure for a name that was not found. {@code typed} is that name, and {@code known} lists the valid
     * ones for a suggestion.
     */
    public HostException(Reason reason, String message, String typed, Collection<String> known) {
        super(message, null, false, false);
        this.reason = reason;
        this.typed = typed;
        this.known = List.copyOf(known);
    }

    public static HostException refused(String message) {
        return new HostException(Reason.REFUSED, message);
    }

    /** Returns the failure for a file operation. {@code action} follows "cannot" in the message, as in "write /a/b". */
    public static HostException cannot(String action, IOException cause) {
        return new HostException(Reason.FILE_FAILED, "cannot " + action + ": " + describe(cause));
    }

    private static String describe(IOException cause) {
        if (cause instanceof NoSuchFileException e) {
            return e.getFile() + " does not exist";
        }
        if (cause instanceof AccessDeniedException e) {
            return "no permission for " + e.getFile();
        }
        if (cause instanceof FileAlreadyExistsException e) {
            return e.getFile() + " is in the way";
        }
        if (cause instanceof NotDirectoryException e) {
            return e.getFile() + " is not a folder";
        }
        return String.valueOf(cause.getMessage());
    }

    /** Does the job for every item, even if some fail, and then throws the first failure. */
    public static <T> void tryEach(Collection<T> items, Consumer<T> job) {
        HostException first = null;
        for (T item : items) {
            try {
                job.accept(item);
            } catch (HostException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }

    /**
     * Returns the same failure with a place, such as {@code file:line}, before its message. An empty place adds
     * nothing.
     */
    public HostException at(String place) {
        return place.isEmpty() ? this : new HostException(reason, place + ": " + explanation(), typed, known);
    }

    public Reason reason() {
        return reason;
    }

    public String explanation() {
        return String.valueOf(getMessage());
    }

    public String typed() {
        return typed;
    }

    public List<String> known() {
        return known;
    }
}

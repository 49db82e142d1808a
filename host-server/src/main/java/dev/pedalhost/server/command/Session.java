package dev.pedalhost.server.command;

import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the state of one client of the dispatcher: a network connection, a shell or a script. A client runs one command
 * at a time.
 */
public class Session {
    /** A command that failed. */
    record Failure(String command, String reply, String message) {}

    volatile @Nullable Failure lastFailure;

    /** The nesting depth of the scripts that this client is running, or 0 outside a script. */
    int scriptDepth;

    /** Notes the failure of a command, for {@code last_error}, and returns its reply. */
    public final String noteFailure(String command, Refusal refusal) {
        List<String> words = Words.split(command.substring(0, Math.min(command.length(), 100)));
        lastFailure = new Failure(words.isEmpty() ? "" : words.get(0), refusal.reply(), refusal.explanation());
        return refusal.reply();
    }

    /** Returns the cause of the last failure, in words. */
    public final String lastError() {
        Failure failure = lastFailure;
        return failure == null ? "" : failure.message();
    }

    /** Returns whether this client may name only the files in the boards and media folders. */
    protected boolean isConfined() {
        return false;
    }

    /** Starts sending this client feedback. */
    protected void subscribe() {
        throw new Refusal(Status.REFUSED, "only a connection can subscribe");
    }

    /** Handles the client's request to end the host. It does nothing unless overridden. */
    protected void quit() {}
}

package dev.pedalhost.server.command;

import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import org.jspecify.annotations.Nullable;

/** One client of the dispatcher: a connection, a shell or a script. It runs one command at a time. */
public class Session {
    /** A command that failed. */
    record Failure(String command, String reply, String message) {}

    volatile @Nullable Failure lastFailure;

    /** How many scripts are running, one within another. */
    int scriptDepth;

    /** The cause of the last failure, in words. */
    public final String lastError() {
        Failure failure = lastFailure;
        return failure == null ? "" : failure.message();
    }

    /** Whether it may name only the files in the boards and media folders. */
    protected boolean isConfined() {
        return false;
    }

    /** Starts sending this client feedback. */
    protected void subscribe() {
        throw new Refusal(Status.REFUSED, "only a connection can subscribe");
    }

    /** The client has asked the host to end. */
    protected void quit() {}
}

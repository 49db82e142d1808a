package dev.pedalhost.embed;

import dev.pedalhost.core.board.Problem;

/** One thing that keeps a board from playing as it was saved. */
public final class BoardProblem {
    /** What is missing or wrong. Later releases may add more, so a {@code switch} needs a default. */
    public enum Kind {
        /** A plugin that is not installed or does not start. The dry signal passes in its place. */
        PLUGIN,
        /** A control or a property that the plugin lacks. */
        CONTROL,
        /** A port that the plugin lacks. */
        PORT,
        /** A sample, an impulse response or another file that is gone. */
        FILE,
        /** A port of a device or another program. It is connected when it appears, and no load fails for it. */
        ABSENT_PORT,
        /** Anything else, which the message names. */
        OTHER
    }

    private final Kind kind;
    private final String subject;
    private final String message;

    BoardProblem(Problem problem) {
        kind = switch (problem.kind()) {
            case PLUGIN -> Kind.PLUGIN;
            case CONTROL, PROPERTY -> Kind.CONTROL;
            case PORT -> Kind.PORT;
            case FILE -> Kind.FILE;
            case ABSENT_PORT -> Kind.ABSENT_PORT;
            case PRESET, STATE, SNAPSHOT, BOARD, LINE, REBUILD, STORE -> Kind.OTHER;
        };
        subject = problem.subject();
        message = problem.message();
    }

    /**
     * Tells what kind of problem this is.
     *
     * @return the kind
     */
    public Kind kind() {
        return kind;
    }

    /**
     * Names what is missing.
     *
     * @return a plugin's URI, a symbol, a port's name or a file's path, as the kind says
     */
    public String subject() {
        return subject;
    }

    /**
     * Describes the problem for the user.
     *
     * @return a clause that names the cause
     */
    public String message() {
        return message;
    }

    @Override
    public String toString() {
        return message;
    }
}

package dev.pedalhost.protocol;

import java.util.List;

/** Thrown when a command is refused. It holds the reply to send and an explanation for the user. */
public final class Refusal extends RuntimeException {
    public static final String NOT_FOUND = "not found";
    public static final String FEW_ARGUMENTS = "few arguments";
    public static final String MANY_ARGUMENTS = "many arguments";
    public static final String UNREADABLE_FILE = "error: can't open the file";

    private final String reply;

    public Refusal(String reply, String cause) {
        super(cause, null, false, false);
        this.reply = reply;
    }

    public Refusal(Status status, String cause) {
        this(status.reply(), cause);
    }

    /** Returns whether a reply reports a failure. An empty reply does not count as one. */
    public static boolean isRefusal(String reply) {
        return reply.startsWith("resp -")
                || List.of(NOT_FOUND, FEW_ARGUMENTS, MANY_ARGUMENTS, UNREADABLE_FILE)
                        .contains(reply);
    }

    public String reply() {
        return reply;
    }

    public String explanation() {
        return String.valueOf(getMessage());
    }

    /** Returns a copy of this refusal whose explanation starts with a location, such as a file and line. */
    public Refusal at(String place) {
        return place.isEmpty() ? this : new Refusal(reply, place + ": " + explanation());
    }
}

package dev.pedalhost.server.net;

/** What the decoder makes of a client's bytes. */
sealed interface Request {
    /** One command, not yet parsed. */
    record Text(String command) implements Request {}

    /** A command that is too long. Nothing follows it. */
    record TooLong(String explanation) implements Request {}

    /** The client has closed its sending side. Nothing follows. */
    record End() implements Request {}
}

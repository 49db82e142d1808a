package dev.pedalhost.server.net;

/** A message that {@link CommandDecoder} produces from a client's bytes. */
sealed interface Request {
    /** One command, not yet parsed. */
    record Text(String command) implements Request {}

    /** Reports a command that is too long. It is the connection's last request. */
    record TooLong(String explanation) implements Request {}

    /** Reports that the client has closed its sending side. It is the connection's last request. */
    record End() implements Request {}
}

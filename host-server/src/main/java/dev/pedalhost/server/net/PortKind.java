package dev.pedalhost.server.net;

/** The kinds of port that a client can connect to. */
enum PortKind {
    CONTROL("-p"),
    FEEDBACK("-f"),
    WEB("--web");

    /** The command-line flag that sets this port's number. */
    final String flag;

    PortKind(String flag) {
        this.flag = flag;
    }
}

package dev.pedalhost.server.net;

/** The kinds of port that a client can connect to. */
enum PortKind {
    CONTROL("-p"),
    FEEDBACK("-f"),
    WEB("--web");

    /** The flag that sets its number. */
    final String flag;

    PortKind(String flag) {
        this.flag = flag;
    }
}

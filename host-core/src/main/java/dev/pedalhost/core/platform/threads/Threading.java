package dev.pedalhost.core.platform.threads;

/** What a request may wait for, which decides the thread that a server runs it on. */
public enum Threading {
    /** It never waits, so a thread that serves other clients too may run it. */
    IMMEDIATE,
    /** All its work is on the control thread. It is run there directly, which saves two thread switches. */
    CONTROL_THREAD,
    /** It may wait for JACK, a file or a peer, or for the control thread now and then. */
    BLOCKING
}

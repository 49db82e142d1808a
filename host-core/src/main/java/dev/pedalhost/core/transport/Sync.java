package dev.pedalhost.core.transport;

/** The external source, if any, that the tempo follows. */
public enum Sync {
    NONE,
    MIDI,
    LINK
}

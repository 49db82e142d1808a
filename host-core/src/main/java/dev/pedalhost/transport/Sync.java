package dev.pedalhost.transport;

/** What the tempo follows. */
public enum Sync {
    NONE,
    MIDI,
    LINK
}

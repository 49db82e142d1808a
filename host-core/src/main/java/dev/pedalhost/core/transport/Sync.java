package dev.pedalhost.core.transport;

/** What the tempo follows. */
public enum Sync {
    NONE,
    MIDI,
    LINK
}

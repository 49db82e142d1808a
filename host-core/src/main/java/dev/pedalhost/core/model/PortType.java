package dev.pedalhost.core.model;

/** What a port carries. Every event port counts as MIDI, as in mod-host, even if it takes only property messages. */
public enum PortType {
    AUDIO,
    CV,
    MIDI,
    CONTROL,
    /** An optional port of a type that the host does not know. It stays unconnected. */
    UNUSED
}

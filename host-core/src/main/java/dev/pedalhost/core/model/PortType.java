package dev.pedalhost.core.model;

/**
 * The type of data a port carries. As in mod-host, every event port counts as MIDI, even if it takes only property
 * messages.
 */
public enum PortType {
    AUDIO,
    CV,
    MIDI,
    CONTROL,
    /** An optional port of a type that the host does not know. It stays unconnected. */
    UNUSED
}

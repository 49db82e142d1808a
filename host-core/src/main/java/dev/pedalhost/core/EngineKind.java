package dev.pedalhost.core;

/** How plugins are put into JACK. */
public enum EngineKind {
    /** One client per plugin, as in mod-host. */
    CLIENTS,
    /** One client for all. */
    GRAPH
}

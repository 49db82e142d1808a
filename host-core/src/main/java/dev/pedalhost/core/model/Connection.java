package dev.pedalhost.core.model;

/** A connection from an output port to an input port, by the names that commands use. */
public record Connection(String source, String destination) {}

package dev.pedalhost.core.model;

/** A line of the catalogue. */
public record PluginSummary(String uri, String name, String category) {}

package dev.pedalhost.plugin;

/** A line of the catalogue. */
public record PluginSummary(String uri, String name, String category) {}

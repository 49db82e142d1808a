package dev.pedalhost.core.model;

/** The URI, name and category of a plugin, as the catalogue lists them. */
public record PluginSummary(String uri, String name, String category) {}

package dev.pedalhost.plugin;

/** A preset that can be loaded by its URI. */
public record PresetInfo(String uri, String label) {}

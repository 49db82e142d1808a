package dev.pedalhost.core.model;

/** A preset that can be loaded by its URI. */
public record PresetInfo(String uri, String label) {}

package dev.pedalhost.app.sweep;

/** A check that a plugin has missed, with the value that was measured. */
record Finding(String uri, String check, String measured) {}

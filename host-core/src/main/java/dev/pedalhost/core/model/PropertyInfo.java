package dev.pedalhost.core.model;

import org.jspecify.annotations.Nullable;

/**
 * Describes a plugin property: a setting, such as a file name, that is passed in messages and has no control port.
 * {@code type} is null if the host cannot set it. {@code fileTypes} is the plugin's own list of the files that it takes, with
 * commas, or empty.
 */
public record PropertyInfo(
        String uri,
        String label,
        @Nullable PropertyType type,
        boolean writable,
        PortInfo.Range range,
        String fileTypes) {}

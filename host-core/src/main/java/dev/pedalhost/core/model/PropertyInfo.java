package dev.pedalhost.core.model;

import org.jspecify.annotations.Nullable;

/** A setting that travels in messages, such as a file name. {@code type} is null if the host cannot set it. */
public record PropertyInfo(
        String uri, String label, @Nullable PropertyType type, boolean writable, PortInfo.Range range) {}

package dev.pedalhost.core.model;

import org.jspecify.annotations.Nullable;

/**
 * What is known of one property of a running plugin.
 *
 * @param requested the value that it was last set to since its state was restored, or null
 * @param confirmed the value that the plugin itself last reported or stored in its state, or null
 * @param complaint the warning or error that the plugin gave when the property was last set, or an empty string
 */
public record PropertyStatus(
        @Nullable PropertyValue requested, @Nullable PropertyValue confirmed, String complaint) {}

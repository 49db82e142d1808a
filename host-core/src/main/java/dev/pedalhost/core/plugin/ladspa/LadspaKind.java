package dev.pedalhost.core.plugin.ladspa;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The two formats that this package runs. */
enum LadspaKind {
    LADSPA,
    DSSI;

    String scheme() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the format that a URI names, or null if it names neither. */
    static @Nullable LadspaKind of(String uri) {
        return uri.startsWith("ladspa:") ? LADSPA : uri.startsWith("dssi:") ? DSSI : null;
    }
}

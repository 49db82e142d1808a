package dev.pedalhost.core.plugin.ladspa;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The two formats. */
enum LadspaKind {
    LADSPA,
    DSSI;

    String scheme() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Null if the name is of neither. */
    static @Nullable LadspaKind of(String uri) {
        return uri.startsWith("ladspa:") ? LADSPA : uri.startsWith("dssi:") ? DSSI : null;
    }
}

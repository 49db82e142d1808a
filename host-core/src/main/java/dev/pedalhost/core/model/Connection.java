package dev.pedalhost.core.model;

import org.jspecify.annotations.Nullable;

/** A connection from an output port to an input port, by the names that commands use. */
public record Connection(String source, String destination) {
    // These are written out because the generated ones take some 20 ms to link, which the first connect would wait for.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Connection that && source.equals(that.source) && destination.equals(that.destination);
    }

    @Override
    public int hashCode() {
        return 31 * source.hashCode() + destination.hashCode();
    }
}

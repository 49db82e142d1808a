package dev.pedalhost.embed;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;

/** A setting that is not a control, such as an impulse response's file. It is immutable. */
public final class PropertyDescription {
    /** What a property holds, and so which {@code setProperty} of {@link Pedal} sets it. Later releases may add more. */
    public enum ValueType {
        /** A number, or 0 and 1 for a boolean. */
        NUMBER,
        /** A text or a URI. */
        TEXT,
        /** A file. */
        FILE
    }

    private final PropertyInfo info;

    PropertyDescription(PropertyInfo info) {
        this.info = info;
    }

    static boolean isSupported(PropertyInfo info) {
        return info.type() != null && info.type() != PropertyType.VECTOR;
    }

    /**
     * Returns the property's URI.
     *
     * @return what the methods of {@link Pedal} take
     */
    public String uri() {
        return info.uri();
    }

    /**
     * Returns the label.
     *
     * @return a name for people
     */
    public String label() {
        return info.label();
    }

    /**
     * Returns what the property holds.
     *
     * @return its type
     */
    public ValueType type() {
        return info.type() == PropertyType.PATH
                ? ValueType.FILE
                : requireNonNull(info.type()).isNumber() ? ValueType.NUMBER : ValueType.TEXT;
    }

    /**
     * Returns whether the plugin lets it be set.
     *
     * @return false if the plugin only reports it
     */
    public boolean isWritable() {
        return info.writable();
    }
}

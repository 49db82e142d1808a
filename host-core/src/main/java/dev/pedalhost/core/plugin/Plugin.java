package dev.pedalhost.core.plugin;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A running plugin of any format. What only some plugins can do is an {@link Extension}. The plugin itself pauses its
 * node for calls that must not overlap a run.
 */
public interface Plugin extends AutoCloseable {
    /** An optional capability of a plugin, such as state or a window. */
    interface Extension {}

    /** A plugin's settings. It is immutable and holds nothing of a host, so it can pass from one host to another. */
    interface State {
        /** Returns the control values by symbol. The host sets those; {@link StateExtension#restore} does the rest. */
        Map<String, Float> values();

        /** Returns the values that it has for these properties, by URI. A file that does not exist is no value. */
        default Map<String, PropertyValue> properties(List<PropertyInfo> wanted) {
            return Map.of();
        }

        /**
         * Returns this state with a file for a property, if its plugin is one that may ignore the message for that. Otherwise it
         * returns null.
         */
        default @Nullable State withFile(String plugin, String property, String file) {
            return null;
        }

        /** Returns the files that it names and that do not exist now. */
        default List<Path> missingFiles() {
            return List.of();
        }
    }

    /** Returns its implementation of an extension, or null if it has none. Any thread. */
    <T extends Extension> @Nullable T extension(Class<T> type);

    /** Returns its implementation of an extension, or throws with {@code refusal} as the message. Any thread. */
    default <T extends Extension> T require(Class<T> type, String refusal) {
        T extension = extension(type);
        if (extension == null) {
            throw HostException.refused(refusal);
        }
        return extension;
    }

    /** Returns its adapter in the kernel, which runs it in each cycle. */
    Handle processor();

    /** Returns whether it must be started afresh to run at this period. The kernel splits longer cycles for it. */
    default boolean needsRestartFor(int period) {
        return false;
    }

    /** Tells a plugin that needs no restart of a new period. */
    default void adoptPeriod(int period) {}

    /** Returns whether it may be run outside the cycles, faster than real time. */
    default boolean canRunUnheard() {
        return true;
    }

    /** Returns whether it may be run for zero frames. */
    boolean canRunEmpty();

    /** Prepares the plugin for its first cycle. Called once, after its controls are set. */
    default void prime() {}

    /** Tells the plugin whether cycles will reach it. */
    default void setActive(boolean active) {}

    /** Turns a message from its processor into the events to report. Any thread. */
    List<HostEvent> decode(int instance, ByteBuffer message);

    /** Returns whether it has handled all messages, and has finished the work that they caused. */
    default boolean isIdle() {
        return true;
    }

    /** Ends its background work, once its node no longer runs it. Returns false if that work does not end. */
    default boolean finish() {
        return true;
    }

    /**
     * Gives the plugin up after a fault, in place of {@link #close}. Memory that its threads may still use is not
     * freed.
     */
    void abandon();

    /** Frees the plugin. {@link #finish} must be called first. */
    @Override
    void close();
}

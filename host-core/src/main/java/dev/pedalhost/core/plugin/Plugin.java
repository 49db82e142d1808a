package dev.pedalhost.core.plugin;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A running plugin of any format. It pauses its node itself for what must not overlap a run. */
public interface Plugin extends AutoCloseable {
    /** Settings that can be put back. */
    interface State extends AutoCloseable {
        /** Controls by symbol. The caller sets them; {@link #restore} does the rest. */
        Map<String, Float> values();

        @Override
        void close();
    }

    /** Its adapter in the kernel. */
    Handle processor();

    /** Whether it was set up for one period length, and so must be started afresh for another. */
    boolean dependsOnPeriod();

    /** Whether it may be run for no frames. */
    boolean canRunEmpty();

    /** Its controls are set, and it has not been heard yet. */
    default void prime() {}

    /** Tells it whether cycles will reach it. */
    default void setActive(boolean active) {}

    /** Any thread, but not after {@link #close}. */
    default void setProperty(String uri, PropertyValue value) {
        throw HostException.refused("this instance takes no property messages");
    }

    /** Any thread, but not after {@link #close}. Null asks for all. */
    default void requestProperty(@Nullable String uri) {
        throw HostException.refused("this instance takes no property messages");
    }

    /** Returns the plugin's warning, or the empty string. */
    default String configure(String key, String value) {
        throw HostException.refused("this instance takes no configuration; that is for DSSI plugins");
    }

    /** The last value of each key. Any thread. */
    default Map<String, String> configuration() {
        return Map.of();
    }

    /** The presets that only a running instance knows. Any thread. */
    default List<PresetInfo> programs() {
        return List.of();
    }

    /** The URI of the program that it plays, or the empty string. Any thread. */
    default String program() {
        return "";
    }

    /** Returns at once, with a window that has yet to be run. */
    Window openWindow(Window.Owner owner);

    /** Reads the news that its processor has sent. Any thread. Null if there is nothing to report. */
    @Nullable
    HostEvent decode(int instance, ByteBuffer message);

    /** Whether it has taken in all messages and finished the work that they caused. */
    default boolean isSettled() {
        return true;
    }

    /** Whether it has settings beyond its controls. */
    boolean hasState();

    /** Its state, in memory. */
    State capture();

    State readPreset(String uri);

    /** Null if the folder holds no state. */
    @Nullable
    State readState(Path folder);

    void restore(State state);

    void savePreset(String label, Path folder, String file, Map<String, Float> values);

    /** Files that the state names are linked into the folder. */
    void saveState(Path folder);

    /** Files are copied in. {@code folder} will be renamed to {@code replaced}, where the plugin may be using some. */
    void saveWhole(Path folder, Path replaced);

    /** Empty if it has none. */
    default String licensee() {
        return "";
    }

    /** Once its node no longer runs it: ends its work. False if that does not return. */
    default boolean finish() {
        return true;
    }

    /** In place of {@link #close}, after a fault: it is never called again, and what it may point to is kept. */
    void abandon();

    /** After {@link #finish}. */
    @Override
    void close();
}

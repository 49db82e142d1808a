package dev.pedalhost.format;

import dev.pedalhost.kernel.Handle;
import dev.pedalhost.plugin.PropertyValue;
import java.nio.ByteBuffer;
import java.nio.file.Path;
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

    /** A property that the plugin has reported. */
    record Report(String uri, PropertyValue value) {}

    /** Its adapter in the kernel. */
    Handle processor();

    /** Whether it was set up for one period length, and so must be started afresh for another. */
    boolean dependsOnPeriod();

    /** Whether it may be run for no frames. */
    boolean canRunEmpty();

    /** Tells it whether cycles will reach it. */
    void setActive(boolean active);

    /** Any thread, but not after {@link #close}. */
    void setProperty(String uri, PropertyValue value);

    /** Any thread, but not after {@link #close}. Null asks for all. */
    void requestProperty(@Nullable String uri);

    /** Any thread. Null if the message holds nothing to report. */
    @Nullable
    Report decode(ByteBuffer message);

    /** Whether it has taken in all messages and finished the work that they caused. */
    boolean isSettled();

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
    String licensee();

    /** Once its node no longer runs it: ends its work. False if that does not return. */
    boolean finish();

    /** In place of {@link #close}, after a fault: it is never called again, and what it may point to is kept. */
    void abandon();

    /** After {@link #finish}. */
    @Override
    void close();
}

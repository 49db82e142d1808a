package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A plugin's own window, in a process of its own. One thread starts it, serves it and closes it. */
public interface Window extends AutoCloseable {
    /**
     * The window's access to its instance. Each method may throw a {@link HostException} once the instance has been
     * removed.
     */
    interface Owner {
        String title();

        int sampleRate();

        float value(PortInfo control);

        void set(PortInfo control, float value);

        void configure(String key, String value);

        void selectProgram(String uri);

        /** Gives a property the file that the user has chosen. */
        void setFile(String property, Path file);

        void sendMidi(int status, int first, int second);

        /** Passes the present plugin to a quick job. After a fault, that is a different object than before. */
        void withPlugin(Consumer<Plugin> job);

        /** Tells the instance that the plugin has been sent something that may have changed its state. */
        void stateChanged();
    }

    /** Starts the window's process. The window appears during later calls to {@link #serve}. */
    void start() throws IOException;

    boolean isShown();

    /**
     * Handles the window's messages for {@code millis}, and then sends it what has changed. Returns false once the
     * window has gone.
     */
    boolean serve(long millis) throws IOException;

    void raise() throws IOException;

    @Override
    void close();
}

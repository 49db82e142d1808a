package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.util.function.Consumer;

/** A plugin's own window, in a process of its own. One thread starts it, serves it and closes it. */
public interface Window extends AutoCloseable {
    /** What a window may do with its instance. Each throws a {@link HostException} once that has gone. */
    interface Owner {
        String title();

        int sampleRate();

        float value(PortInfo control);

        void set(PortInfo control, float value);

        void configure(String key, String value);

        void selectProgram(String uri);

        void sendMidi(int status, int first, int second);

        /** Hands the present plugin to a quick job. After a fault it is another than before. */
        void withPlugin(Consumer<Plugin> job);

        /** The plugin has been sent something that may have changed its state. */
        void stateChanged();
    }

    /** Starts its process. It comes on the screen while it is being served. */
    void start() throws IOException;

    boolean isShown();

    /** Acts on what the window sends for a moment, and then tells it what has changed. False once it has gone. */
    boolean serve(long millis) throws IOException;

    void raise() throws IOException;

    @Override
    void close();
}

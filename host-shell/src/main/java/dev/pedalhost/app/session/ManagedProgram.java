package dev.pedalhost.app.session;

import dev.pedalhost.core.model.failure.HostException;
import java.nio.file.Path;

/** The operations that a session manager can request of the program. They throw {@link HostException} on failure. */
public interface ManagedProgram {
    /** Loads the board in a session's folder, if there is one. */
    void restore(Path folder);

    void save(Path folder);

    void quit();

    void log(String text);
}

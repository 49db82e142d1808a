package dev.pedalhost.app.session;

import dev.pedalhost.core.model.failure.HostException;
import java.nio.file.Path;

/** What a session manager can ask of the program. Failures are {@link HostException}s. */
public interface ManagedProgram {
    /** Plays the board that a session's folder holds, if it holds one. */
    void restore(Path folder);

    void save(Path folder);

    void quit();

    void say(String text);
}

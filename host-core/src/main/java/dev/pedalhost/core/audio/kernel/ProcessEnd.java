package dev.pedalhost.core.audio.kernel;

import java.nio.file.Path;

/** Sets how the process ends when Java can no longer be relied on (fatal.c). It concerns the whole process. */
public final class ProcessEnd {
    /** The exit status of a process that a plugin has ended. It mirrors fatal.c. */
    public static final int FATAL_STATUS = 70;

    static {
        KernelApi.bind(ProcessEnd.class);
    }

    private ProcessEnd() {}

    /** Sets the file to which the guard appends the URI of a plugin that ends the process. */
    public static void noteCulpritsIn(Path file) {
        ph_note_culprits_in(file.toAbsolutePath().toString());
    }

    /** Makes SIGTERM end the process within five seconds, unless {@link #exitWithin} sets another limit. */
    public static void enforceTermination() {
        ph_enforce_termination();
    }

    /** Ends the process with a status after so many seconds, unless it has ended by then. */
    public static void exitWithin(int seconds, int status) {
        ph_exit_within(seconds, status);
    }

    private static native void ph_note_culprits_in(String file);

    private static native void ph_enforce_termination();

    private static native void ph_exit_within(int seconds, int status);
}

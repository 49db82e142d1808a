package dev.pedalhost.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Locates the program's own files, from system properties that the launcher sets. */
final class Installation {
    private Installation() {}

    static final String MOD_HOST = "mod-host";

    /**
     * Returns the program's name, which is mod-host if it was started under that name. Start-up scripts written for
     * mod-host may look for a process of that name.
     */
    static String name() {
        return ("/" + System.getProperty("pedalhost.called", "")).endsWith("/" + MOD_HOST) ? MOD_HOST : "pedalhost";
    }

    /** Sets the process name, so that {@code pgrep} and {@code top} show it instead of {@code java}. */
    static void nameProcess() {
        try {
            Files.writeString(Path.of("/proc/self/comm"), name());
        } catch (IOException e) {
            // The process keeps the name java, which does no harm.
        }
    }

    static String executable() {
        return file("bin/" + name()).toString();
    }

    /**
     * Returns the command by which the program was started, which is its bare name if PATH leads to it. nsmd identifies
     * its clients by that.
     */
    static String calledAs() {
        return System.getProperty("pedalhost.called", executable());
    }

    static Path file(String relative) {
        return Path.of(System.getProperty("pedalhost.home", ".")).resolve(relative);
    }
}

package dev.pedalhost.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the program's own files are. The launcher says. */
final class Installation {
    private Installation() {}

    static final String MOD_HOST = "mod-host";

    /** Start-up files may know it as mod-host, and look for a process of that name. */
    static String name() {
        return System.getProperty("pedalhost.called", "").matches("(.*/)?" + MOD_HOST) ? MOD_HOST : "pedalhost";
    }

    /** So that {@code pgrep} and {@code top} do not see just another {@code java}. */
    static void nameProcess() {
        try {
            Files.writeString(Path.of("/proc/self/comm"), name());
        } catch (IOException e) {
            // Then they do.
        }
    }

    static String executable() {
        return file("bin/" + name()).toString();
    }

    /** As it was started: by its bare name, if PATH leads to it. nsmd knows its clients by that. */
    static String calledAs() {
        return System.getProperty("pedalhost.called", executable());
    }

    static Path file(String relative) {
        return Path.of(System.getProperty("pedalhost.home", ".")).resolve(relative);
    }
}

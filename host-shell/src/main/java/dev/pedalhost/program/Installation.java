package dev.pedalhost.program;

import java.nio.file.Path;

/** Where the program's own files are. The launcher says. */
final class Installation {
    private Installation() {}

    static String executable() {
        return file("bin/pedalhost").toString();
    }

    /** As it was started: by its bare name, if PATH leads to it. nsmd knows its clients by that. */
    static String calledAs() {
        return System.getProperty("pedalhost.called", executable());
    }

    static Path file(String relative) {
        return Path.of(System.getProperty("pedalhost.home", ".")).resolve(relative);
    }
}

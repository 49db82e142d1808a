package dev.pedalhost.program;

import java.nio.file.Path;

/** Where the program's own files are. The launcher says. */
final class Installation {
    private Installation() {}

    static String executable() {
        return file("bin/pedalhost").toString();
    }

    static Path file(String relative) {
        return Path.of(System.getProperty("pedalhost.home", ".")).resolve(relative);
    }
}

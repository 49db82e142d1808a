package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the secret token with which clients authenticate. */
final class Token {
    private static final int MAX_LENGTH = 1024;

    private Token() {}

    /** Returns the first line of the file that is not blank, without white space around it. */
    static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return TextFile.lines(in.readNBytes(8 * MAX_LENGTH)).stream()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty())
                    .findFirst()
                    .filter(line -> line.length() <= MAX_LENGTH)
                    .orElseThrow(() ->
                            HostException.refused(file + " must hold a token of 1 to " + MAX_LENGTH + " characters"));
        } catch (IOException e) {
            throw HostException.cannot("read the token", e);
        }
    }
}

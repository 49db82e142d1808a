package dev.pedalhost.core.audio.jack;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * libjack maps each client's futex into the process, and keeps it for whoever has that client's place next until it hears
 * that the client has gone. While a process opens its first client, libjack ignores such news. The next client in that
 * place is then never woken, and all that follow it are silent. Closing the last client clears the table.
 */
final class Futexes {
    private Futexes() {}

    static boolean noneAreMapped() {
        return mappings().isEmpty();
    }

    /** Only true after an activation, which lets earlier news arrive. */
    static boolean oneIsStale() {
        return mappings().stream().anyMatch(mapping -> mapping.endsWith("(deleted)"));
    }

    private static List<String> mappings() {
        try {
            return Files.readAllLines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1).stream()
                    .filter(mapping -> mapping.contains("/jack_sem."))
                    .toList();
        } catch (IOException withoutProc) {
            return List.of();
        }
    }
}

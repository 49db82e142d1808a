package dev.pedalhost.core.audio.jack;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Detects a stale futex in libjack, which would silence JACK clients.
 *
 * <p>libjack maps each client's futex into the process. Until it is notified that the client has gone, it keeps using
 * that mapping for the next client in the same slot. While a process opens its first client, libjack ignores these
 * notifications. The next client in that slot is then never woken, and all clients after it are silent. Closing the
 * process's last client clears the table of mappings.
 */
final class Futexes {
    private Futexes() {}

    static boolean noneAreMapped() {
        return mappings().isEmpty();
    }

    /**
     * Returns whether a deleted futex is still mapped. The result is reliable only after a client has been activated,
     * which lets pending notifications arrive.
     */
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

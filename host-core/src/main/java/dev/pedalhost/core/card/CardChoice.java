package dev.pedalhost.core.card;

import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the set-up that a command has chosen in a file, together with the flags that the host had then. The choice holds
 * only while the flags are the same, so that whoever edits them sees an effect.
 *
 * @param file null if the host has no state folder
 */
public record CardChoice(CardSetup flags, @Nullable Path file) {
    CardSetup read() {
        try {
            List<String> lines = file == null ? List.of() : Files.readAllLines(file);
            CardSetup chosen = lines.size() == 2 && flags.equals(CardSetup.parse(lines.get(1)))
                    ? CardSetup.parse(lines.get(0))
                    : null;
            return chosen == null ? flags : chosen;
        } catch (IOException none) {
            return flags;
        }
    }

    void write(CardSetup chosen) throws IOException {
        if (file != null) {
            AtomicFiles.write(file, chosen + "\n" + flags + "\n");
        }
    }
}

package dev.pedalhost.core.plugin.lv2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PathFeaturesTest {
    @Test
    void aFileIsTakenInAlthoughNoScratchFolderCanBeMade(@TempDir Path root) throws IOException {
        Path file = Files.writeString(root.resolve("hall.wav"), "hall");
        StateFolder folder = new StateFolder(Files.createDirectory(root.resolve("state")));
        try (PathFeatures paths = new PathFeatures(() -> {
            throw HostException.refused("the temporary folder is read-only");
        })) {
            assertThat(paths.adopt(folder, file)).isEqualTo("hall.wav");
        }
    }
}

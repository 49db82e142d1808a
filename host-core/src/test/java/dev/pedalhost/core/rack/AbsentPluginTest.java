package dev.pedalhost.core.rack;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AbsentPluginTest {
    @TempDir
    Path root;

    @Test
    void itsStateIsSavedWholeAfterItsFolderHasBeenDeleted() throws IOException {
        Path folder = Files.createDirectories(root.resolve("board/effect-0/samples"))
                .resolve("..")
                .normalize();
        byte[] large = new byte[5 << 20];
        new Random(1).nextBytes(large);
        Files.write(folder.resolve("samples/piano.wav"), large);
        Files.writeString(folder.resolve("effect.ttl"), "state");
        Files.writeString(root.resolve("hall.wav"), "hall");
        Files.createSymbolicLink(folder.resolve("hall.wav"), Path.of("../../hall.wav"));
        AbsentPlugin absent = new AbsentPlugin(false);
        HeldFolder held = (HeldFolder) requireNonNull(absent.read(folder));
        absent.restore(held, () -> {});
        assertThat(held.onDisk(() -> root.resolve("spare"))).isEqualTo(folder.toRealPath());

        AtomicFiles.deleteTree(root.resolve("board"));
        Files.writeString(Files.createDirectories(folder).resolve("effect.ttl"), "another board's");
        absent.saveWithFiles(root.resolve("draft"), folder);

        assertThat(absent.hasState()).isTrue();
        for (Path saved : List.of(root.resolve("draft"), held.onDisk(() -> root.resolve("spare")))) {
            assertThat(saved.resolve("effect.ttl")).hasContent("state");
            assertThat(saved.resolve("samples/piano.wav")).hasBinaryContent(large);
            assertThat(saved.resolve("hall.wav")).hasContent("hall");
        }
    }
}

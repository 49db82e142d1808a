package dev.pedalhost.core.plugin.lv2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFolderTest {
    @TempDir
    Path root;

    private Path file(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }

    private List<String> save(StateFolder folder, Path... files) throws IOException {
        Files.createDirectories(folder.path());
        List<String> names = new ArrayList<>();
        for (Path file : files) {
            names.add(folder.adopt(file, root.resolve("scratch")));
        }
        folder.write("effect.ttl", draft -> {
            Files.writeString(draft.resolve("effect.ttl"), "<a> <b> <c> .");
            Files.writeString(draft.resolve("manifest.ttl"), "<a> <b> <c> .");
        });
        return names;
    }

    @Test
    void aNewFileDoesNotTakeTheNameOfOneThatThePluginUses() throws IOException {
        Path kept = file("board/effect-0/ir.wav", "old");
        StateFolder draft = new StateFolder(root.resolve("draft"), kept.getParent());
        assertThat(save(draft, file("library/ir.wav", "another"), kept)).containsExactly("2-ir.wav", "ir.wav");
        assertThat(root.resolve("draft/ir.wav")).hasContent("old");
    }

    @Test
    void aPresetLinksToALibraryButCopiesFromABoard() throws IOException {
        file("board/board.txt", "");
        save(new StateFolder(root.resolve("preset")), file("library/a.wav", "a"), file("board/effect-0/b.wav", "b"));
        AtomicFiles.deleteTree(root.resolve("board"));
        assertThat(Files.readSymbolicLink(root.resolve("preset/a.wav"))).hasToString("../library/a.wav");
        assertThat(root.resolve("preset/b.wav")).hasContent("b");
    }

    @Test
    void anInstrumentIsPlayedFromBesideItsSamplesWhileItIsUnchanged() throws IOException {
        Path original = file("library/piano.sfz", "sample=c4.wav").toRealPath();
        StateFolder saved = new StateFolder(root.resolve("draft"), root.resolve("board/effect-0"));
        save(saved, original);
        assertThat(saved.resolve("piano.sfz")).isEqualTo(original);
        assertThat(saved.resolve(root.resolve("draft/piano.sfz").toString())).isEqualTo(original);
        Files.writeString(original, "something else");
        assertThat(saved.resolve("piano.sfz")).hasContent("sample=c4.wav");
    }
}

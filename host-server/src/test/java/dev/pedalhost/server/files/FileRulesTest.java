package dev.pedalhost.server.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileRulesTest {
    @TempDir
    Path folder;

    @Test
    void anArchiveThatUnpacksToTooMuchIsStopped() throws IOException {
        Path zeros = Files.write(folder.resolve("zeros"), new byte[3 << 20]);
        Path archive = folder.resolve("a.zip");
        ArchiveWriter.write(Map.of("a", zeros, "b", zeros), Files.newOutputStream(archive));
        assertThatThrownBy(() -> new Unpacker(folder.resolve("out"), 5 << 20, note -> {}).unpack(archive))
                .hasMessageContaining("unpack to 5 MiB at most");
    }

    @ParameterizedTest
    @CsvSource({
        "Model, 'nammodel, .JSON', nam, wav",
        "File, cabsim, flac, nam",
        "Impulse Response, '', wav, sf2",
        "SoundFont File, '', sf2, wav",
        "SFZ file, '', sfz, wav"
    })
    void aPropertyTakesWhatItDeclaresOrElseWhatItsLabelSuggests(
            String label, String declared, String taken, String other) {
        PropertyInfo property = new PropertyInfo(
                "urn:a#p", label, PropertyType.PATH, true, new PortInfo.Range(0, 1, 0, false), declared);
        assertThat(FileKinds.extensionsOf(property)).contains(taken).doesNotContain(other);
    }
}

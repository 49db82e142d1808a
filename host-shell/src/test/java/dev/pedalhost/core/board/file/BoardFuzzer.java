package dev.pedalhost.core.board.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.board.setting.BoardReader;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.TextFile;
import java.nio.file.Path;

/** Fuzzes the text decoder, the tokeniser, numbers, every command's arguments, boards, and property values. */
public final class BoardFuzzer {
    private BoardFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        mayRefuse(() -> Language.parse(text).toString());
        mayRefuse(() -> BoardReader.read("board.txt", TextFile.lines(bytes), Path.of("/board")));
        for (PropertyType type : PropertyType.values()) {
            mayRefuse(() -> PropertyText.read(
                    new PropertyInfo("urn:p", "p", type, true, new PortInfo.Range(0, 1, 0, true), ""), text));
        }
    }

    static void mayRefuse(Runnable parser) {
        try {
            parser.run();
        } catch (Refusal | HostException refusal) {
            assertThat(refusal.getMessage()).isNotBlank();
        }
    }
}

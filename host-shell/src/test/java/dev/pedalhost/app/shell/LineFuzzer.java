package dev.pedalhost.app.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.jline.reader.Parser;

public final class LineFuzzer {
    private LineFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        String line = new String(bytes, UTF_8);
        assertThat(new LineParser()
                        .parse(line, line.length() * 2 / 3, Parser.ParseContext.COMPLETE)
                        .word())
                .isNotNull();
    }
}

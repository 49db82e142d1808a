package dev.pedalhost.program;

import dev.pedalhost.boardfile.PedalboardImport;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code pedalhost import}. */
@CommandLine.Command(
        name = "pedalhost import",
        mixinStandardHelpOptions = true,
        description = "Converts a mod-ui pedalboard into a board.")
final class ImportCommand {
    @Parameters(index = "0", paramLabel = "X.pedalboard", description = "The pedalboard's folder.")
    Path pedalboard = Path.of("");

    @Parameters(index = "1", paramLabel = "FOLDER", description = "Where the board is to be.")
    Path board = Path.of("");

    int run() {
        new PedalboardImport(pedalboard, Log::say).into(board);
        return 0;
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.core.board.importer.GhostessBoard;
import dev.pedalhost.core.board.importer.GhostessLine;
import dev.pedalhost.core.board.importer.PedalboardImport;
import dev.pedalhost.core.plugin.PluginPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** Implements {@code pedalhost import}, which converts a mod-ui pedalboard or a ghostess file into a board. */
@CommandLine.Command(
        name = "pedalhost import",
        mixinStandardHelpOptions = true,
        description = "Converts a mod-ui pedalboard, or a configuration that ghostess saved, into a board.")
final class ImportCommand {
    @Parameters(index = "0", paramLabel = "SOURCE", description = "The pedalboard's folder, or ghostess's file.")
    Path source = Path.of("");

    @Parameters(index = "1", paramLabel = "FOLDER", description = "Where the board is to be.")
    Path board = Path.of("");

    int run() {
        if (Files.isRegularFile(source) && !source.toString().endsWith(".ttl")) {
            new GhostessBoard(GhostessLine.of(List.of("-f", source.toString()))).saveInto(board);
        } else {
            new PedalboardImport(source, PluginPaths.USUAL, Log::print).into(board);
        }
        return 0;
    }
}

package dev.pedalhost.app.cli;

import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.protocol.PluginCommands;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Keeps the last few boards of a state folder, in folders with rising numbers. A pedal may have no clock to date them by. */
final class EarlierBoards {
    private static final int MAX_BOARDS = 5;

    private final Path folder;

    EarlierBoards(Path folder) {
        this.folder = folder;
    }

    /** Returns the boards, the latest first. */
    List<Path> list() {
        String[] names = folder.toFile().list((parent, name) -> name.matches("[1-9]\\d{0,8}"));
        return Stream.of(names == null ? new String[0] : names)
                .sorted(Comparator.comparingInt((String name) -> Integer.parseInt(name))
                        .reversed())
                .map(folder::resolve)
                .toList();
    }

    /** Adds a copy of a stored board, unless that has no plugins or equals the latest. Its files are shared, not copied. */
    void add(Path board, String playing) throws IOException {
        List<Path> earlier = list();
        if (!hasPlugins(board) || (!earlier.isEmpty() && isSame(board, earlier.get(0)))) {
            return;
        }
        int number = earlier.isEmpty()
                ? 1
                : Integer.parseInt(String.valueOf(earlier.get(0).getFileName())) + 1;
        new AtomicFolder(Files.createDirectories(folder).resolve(String.valueOf(number)))
                .replace(draft -> AtomicFolder.carryOver(board, draft, name -> true), name -> false, (a, b) -> false);
        for (Path oldest : earlier.subList(Math.min(earlier.size(), MAX_BOARDS - 1), earlier.size())) {
            // The plugins of a board that was loaded from there still use its files.
            if (!oldest.toRealPath().toString().equals(playing)) {
                AtomicFiles.deleteTree(oldest);
            }
        }
    }

    private static boolean hasPlugins(Path board) throws IOException {
        Path script = board.resolve(BoardFolder.SCRIPT);
        if (!Files.isRegularFile(script)) {
            return false;
        }
        try (Stream<String> lines = Files.lines(script, StandardCharsets.ISO_8859_1)) {
            return lines.anyMatch(line -> line.startsWith(PluginCommands.ADD.name() + " "));
        }
    }

    private static boolean isSame(Path board, Path other) throws IOException {
        try (Stream<Path> files = Files.walk(board)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path twin = other.resolve(board.relativize(file));
                if (!Files.isRegularFile(twin) || Files.mismatch(file, twin) >= 0) {
                    return false;
                }
            }
        }
        return true;
    }
}

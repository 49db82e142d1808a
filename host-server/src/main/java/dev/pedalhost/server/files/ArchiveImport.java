package dev.pedalhost.server.files;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.board.file.UserPresets;
import dev.pedalhost.core.board.importer.PedalboardImport;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.protocol.Script;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Adds the boards, set lists, presets and media of one archive to the user's folders. All of it is unpacked and checked
 * first, and nothing that is there is overwritten.
 */
public final class ArchiveImport {
    private final UserFolders folders;
    private final Catalogue catalogue;
    private final List<String> boards = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    /** Where each unpacked file or folder is to go. */
    private final Map<Path, Path> targets = new LinkedHashMap<>();

    public record Result(List<String> boards, List<String> notes) {}

    public ArchiveImport(UserFolders folders, Catalogue catalogue) {
        this.folders = folders;
        this.catalogue = catalogue;
    }

    /** {@code name} is the archive's own, which a board at its very top goes by. */
    public Result load(Path archive, String name) {
        if (!Files.isRegularFile(archive)) {
            throw HostException.refused(archive + " is no file");
        }
        folders.create();
        Path draft = AtomicFiles.draftFor(folders.boards().resolve("archive"));
        try {
            try {
                Path top = Intake.resolve(
                        draft.resolve("unpacked"),
                        name.replaceFirst("(?i)(\\.(zip|tar|gz|tgz))+$", "").replace('/', ' '));
                Files.createDirectories(top);
                new Unpacker(top, Unpacker.MAX_BYTES, notes::add).unpack(archive);
                collect(top, top, draft);
                if (targets.isEmpty()) {
                    throw HostException.refused("the archive holds no board, pedalboard or media");
                }
                placeAll();
            } finally {
                AtomicFiles.deleteTree(draft);
            }
        } catch (IOException e) {
            throw HostException.cannot("unpack " + name, e);
        }
        return new Result(List.copyOf(boards), List.copyOf(notes));
    }

    private void collect(Path entry, Path top, Path draft) throws IOException {
        String within = top.relativize(entry).toString();
        String name = String.valueOf(entry.getFileName());
        if (within.startsWith("media/") && Files.isRegularFile(entry)) {
            if (!within.contains("/.")) {
                targets.put(entry, new MediaFiles(folders).pathOf(within.substring("media/".length())));
            }
        } else if (within.matches("boards/([^/.][^/]*\\.txt|\\" + UserPresets.FOLDER + "/[^/]+/[^/]+)")
                && !holdsBoard(entry)) {
            targets.put(entry, folders.boards().resolve(within.substring("boards/".length())));
        } else if (holdsBoard(entry)) {
            addBoard(entry, name);
        } else if (isPedalboard(entry)) {
            Path converted = draft.resolve(String.valueOf(targets.size()));
            new PedalboardImport(entry, PluginPaths.USUAL, notes::add).into(converted);
            addBoard(converted, name.replaceFirst("\\.pedalboard$", ""));
        } else if (Files.isDirectory(entry)) {
            try (Stream<Path> children = Files.list(entry)) {
                for (Path child : children.sorted().toList()) {
                    collect(child, top, draft);
                }
            }
        } else {
            notes.add("left out: " + within);
        }
    }

    private static boolean holdsBoard(Path folder) {
        return Files.isRegularFile(folder.resolve(BoardFolder.SCRIPT));
    }

    private static boolean isPedalboard(Path folder) throws IOException {
        Path manifest = folder.resolve("manifest.ttl");
        return Files.isRegularFile(manifest)
                && Files.size(manifest) < Script.MAX_FILE_BYTES
                && Files.readString(manifest, StandardCharsets.ISO_8859_1).contains("Pedalboard");
    }

    private void addBoard(Path folder, String name) {
        for (Board.PluginEntry plugin : new BoardFolder(folder).read().plugins()) {
            if (catalogue.namesLibraryByPath(plugin.uri())) {
                throw HostException.refused(
                        "the board " + name + " names a library by its path, which one from an archive may not");
            }
        }
        String shown = name.replaceFirst("^\\.+", "");
        targets.put(folder, folders.boards().resolve(shown.isEmpty() ? "board" : shown));
    }

    private void placeAll() throws IOException {
        for (Map.Entry<Path, Path> each : targets.entrySet()) {
            boolean isBoard = holdsBoard(each.getKey());
            Path placed = Intake.place(each.getKey(), each.getValue());
            if (isBoard) {
                boards.add(String.valueOf(placed.getFileName()));
            }
            if (!placed.equals(each.getValue())) {
                notes.add(each.getValue().getFileName() + " was there already, so the new one is "
                        + placed.getFileName());
            }
        }
    }
}

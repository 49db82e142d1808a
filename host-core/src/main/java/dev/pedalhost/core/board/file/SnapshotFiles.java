package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Copies the files that snapshots name into a board's folder, each into a folder of its own, so that it keeps its name. */
public final class SnapshotFiles {
    private SnapshotFiles() {}

    /**
     * Copies the files that exist into a draft that will take the place of {@code replaced}. Returns each copy's path within
     * the folder, by its original.
     */
    public static Map<Path, Path> copy(List<Board.PropertyEntry> properties, Path draft, Path replaced) {
        Map<Path, Path> copies = new HashMap<>();
        for (Board.PropertyEntry property : properties) {
            Path file = property.file();
            try {
                if (file != null && Files.isRegularFile(file) && !copies.containsKey(file)) {
                    Path copy = Path.of(Board.PropertyEntry.FOLDER, keyOf(file)).resolve(file.getFileName());
                    Files.createDirectories(AtomicFiles.folderOf(draft.resolve(copy)));
                    if (!Files.exists(draft.resolve(copy))) {
                        AtomicFiles.copyOrShare(file, draft.resolve(copy), replaced.resolve(copy));
                    }
                    copies.put(file, copy);
                }
            } catch (IOException e) {
                throw HostException.cannot("copy " + file, e);
            }
        }
        return copies;
    }

    /** Returns the name of a copy's folder. The copy of a copy keeps it, so that a plugin's path stays valid after a save. */
    private static String keyOf(Path file) throws IOException {
        Path folder = AtomicFiles.folderOf(file);
        if (AtomicFiles.folderOf(folder).endsWith(Board.PropertyEntry.FOLDER)) {
            return String.valueOf(folder.getFileName());
        }
        String identity = file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file);
        return UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8))
                .toString()
                .substring(0, 13);
    }
}

package dev.pedalhost.server.files;

import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.board.file.UserPresets;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes boards and media as a zip file, under {@code boards/} and {@code media/}. Any thread. */
public record ArchiveWriter(UserFolders folders) {
    /** Returns the files of one board, or with null those of the whole rig, by their names in the archive. */
    public Map<String, Path> filesOf(@Nullable Path board) {
        Map<String, Path> files = new LinkedHashMap<>();
        if (board != null && !new BoardFolder(board).holdsBoard()) {
            throw HostException.refused(board + " is no board");
        }
        List<Path> roots =
                new ArrayList<>(board != null ? List.of(new BoardFolder(board).path()) : folders.listBoards());
        if (board == null) {
            roots.addAll(folders.listSetLists());
            roots.add(folders.boards().resolve(UserPresets.FOLDER));
            folders.listMedia()
                    .forEach(file -> files.put("media/" + folders.media().relativize(file), file));
        }
        for (Path root : roots.stream().filter(Files::exists).toList()) {
            try (Stream<Path> entries = Files.walk(root)) {
                // A link counts only if it stays within the user's folders.
                entries.filter(file ->
                                Files.isRegularFile(file) && (!Files.isSymbolicLink(file) || folders.holds(file)))
                        .sorted()
                        .forEach(file ->
                                files.put("boards/" + AtomicFiles.folderOf(root).relativize(file), file));
            } catch (IOException e) {
                throw HostException.cannot("read " + root, e);
            }
        }
        return files;
    }

    public static void write(Map<String, Path> files, OutputStream out) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out);
        zip.setLevel(Deflater.BEST_SPEED);
        for (Map.Entry<String, Path> file : files.entrySet()) {
            zip.putNextEntry(new ZipEntry(file.getKey()));
            Files.copy(file.getValue(), zip);
        }
        zip.close();
    }

    public void save(Path target, @Nullable Path board) {
        Map<String, Path> files = filesOf(board);
        try {
            AtomicFiles.replace(target, draft -> {
                try (OutputStream out = Files.newOutputStream(draft)) {
                    write(files, new BufferedOutputStream(out));
                }
            });
        } catch (IOException e) {
            throw HostException.cannot("write " + target, e);
        }
    }
}

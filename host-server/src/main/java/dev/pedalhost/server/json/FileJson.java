package dev.pedalhost.server.json;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.server.files.ArchiveImport;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the JSON that lists saved boards, media files and the set list. */
public final class FileJson {
    private FileJson() {}

    public static JsonArray boards(UserFolders folders, String playing) {
        return Json.array(
                folders.listBoards(),
                board -> entry(folders.boards(), board)
                        .put("current", board.toString().equals(playing)));
    }

    public static JsonArray media(UserFolders folders) {
        return Json.array(folders.listMedia(), file -> medium(folders, file));
    }

    public static Json medium(UserFolders folders, Path file) {
        return entry(folders.media(), file).put("bytes", file.toFile().length());
    }

    public static JsonArray setLists(UserFolders folders) {
        return Json.array(folders.listSetLists(), file -> entry(folders.boards(), file));
    }

    public static Json of(ArchiveImport.Result result) {
        return new Json().put("boards", result.boards()).put("notes", result.notes());
    }

    private static Json entry(Path root, Path path) {
        return new Json().put("name", root.relativize(path).toString()).put("path", path.toString());
    }

    public static JsonArray setList(@Nullable SetList list) {
        return Json.array(
                list == null ? List.<SetList.Entry>of() : list.entries(),
                entry -> new Json()
                        .put("program", entry.program())
                        .put("name", String.valueOf(entry.board().getFileName()))
                        .put("path", entry.board().toString())
                        .put("snapshot", requireNonNull(list).snapshotOf(entry))
                        .put("glide", entry.glideMillis())
                        .put("midi", entry.midi().text())
                        .put("current", list.isCurrent(entry))
                        .put("problems", ProblemJson.of(list.problemsOf(entry))));
    }
}

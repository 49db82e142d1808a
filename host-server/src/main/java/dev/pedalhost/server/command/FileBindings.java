package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.board.file.UserPresets;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.FileCommands;
import dev.pedalhost.server.files.ArchiveImport;
import dev.pedalhost.server.files.ArchiveWriter;
import dev.pedalhost.server.files.MediaFiles;
import dev.pedalhost.server.json.FileJson;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Binds the commands for media, kept presets and archives. */
final class FileBindings {
    private FileBindings() {}

    static void bind(Bindings on, Host host, UserFolders folders) {
        MediaFiles media = new MediaFiles(folders);
        UserPresets presets = new UserPresets(folders);
        on.blocking(
                FileCommands.MEDIA_ADD,
                (call, session) -> Bindings.DONE + " " + FileJson.medium(folders, media.add(call.get(Args.FILE))));
        on.blocking(FileCommands.MEDIA_RENAME, call -> {
            requireUnused(host, media.existing(call.get(Args.MEDIA)));
            media.rename(call.get(Args.MEDIA), call.get(Args.NAME));
        });
        on.blocking(FileCommands.MEDIA_REMOVE, call -> {
            requireUnused(host, media.existing(call.get(Args.MEDIA)));
            media.remove(call.get(Args.MEDIA));
        });
        on.blocking(
                FileCommands.PRESET_KEEP,
                call -> presets.keep(host.rack().get(call.get(Args.INSTANCE)), call.get(Args.LABEL)));
        on.blocking(
                FileCommands.PRESET_FORGET,
                call -> presets.forget(host.rack().get(call.get(Args.INSTANCE)), call.get(Args.LABEL)));
        on.blocking(
                FileCommands.ARCHIVE_SAVE,
                call -> new ArchiveWriter(folders)
                        .save(call.get(Args.FILE), call.has(Args.BOARD) ? call.get(Args.BOARD) : null));
        on.blocking(FileCommands.ARCHIVE_LOAD, (call, session) -> {
            Path file = call.get(Args.FILE);
            return Bindings.DONE + " "
                    + FileJson.of(new ArchiveImport(folders, host.catalogue())
                            .load(file, String.valueOf(file.getFileName())));
        });
    }

    /** Throws if the playing board names a file, because its next save would then lack that. */
    private static void requireUnused(Host host, Path file) {
        Stream<String> inSnapshots = host.snapshots().properties().stream().map(Board.PropertyEntry::value);
        Stream<String> inPlugins = host.rack().instances().stream().flatMap(FileBindings::textsOf);
        if (Stream.concat(inSnapshots, inPlugins).anyMatch(file.toString()::equals)) {
            throw HostException.refused(
                    "the playing board uses " + file.getFileName() + "; choose another file or board first");
        }
    }

    private static Stream<String> textsOf(Instance instance) {
        return Stream.concat(
                instance.state().configuration().values().stream(),
                instance.info().properties().stream()
                        .map(property -> instance.state().latestValue(property.uri()))
                        .filter(Objects::nonNull)
                        .map(PropertyText::write));
    }
}

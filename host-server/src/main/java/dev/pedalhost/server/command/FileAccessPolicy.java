package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.file.BoardStore;
import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.FileCommands;
import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.RigCommands;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.Words;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * Restricts the files that a client may name. It may write only in the boards folder, and read only there and in the
 * media folder.
 */
final class FileAccessPolicy {
    private static final List<Command> READERS = List.of(
            HostCommands.LOAD,
            BoardCommands.BOARD_LOAD,
            BoardCommands.BOARD_PRELOAD,
            BoardCommands.BOARD_CHECK,
            FileCommands.MEDIA_ADD,
            FileCommands.ARCHIVE_LOAD,
            RigCommands.SETLIST_OPEN,
            RigCommands.SETLIST_SET,
            StateCommands.STATE_LOAD);

    private final UserFolders folders;
    private final Host host;

    FileAccessPolicy(UserFolders folders, Host host) {
        this.folders = folders;
        this.host = host;
    }

    /** Throws a {@link Refusal} if the command names a file that the client may not use. */
    void check(Call call) {
        // When a command has both arguments, the file is a plain name within the folder.
        if (call.has(Args.FOLDER) || call.has(Args.FILE)) {
            requireAccess(call, call.get(call.has(Args.FOLDER) ? Args.FOLDER : Args.FILE));
        }
        if (call.has(Args.BOARD)) {
            requireAccess(call, call.get(Args.BOARD));
        }
        if (call.has(Args.NEW_BOARD)) {
            requireAccess(call, BoardStore.renamedTo(call.get(Args.BOARD), call.get(Args.NEW_BOARD)));
        }
        if (call.has(Args.PRESET) && !isInstalledPreset(call)) {
            checkText(call.get(Args.PRESET), false);
        }
        if (call.has(Args.PROPERTY_VALUE)) {
            checkText(call.get(Args.PROPERTY_VALUE), namesFile(call));
        }
        for (Call entry : call.has(Args.PLUGINS) ? call.entries(Args.PLUGINS) : List.of(call)) {
            if (entry.has(Args.PLUGIN) && host.catalogue().namesLibraryByPath(entry.get(Args.PLUGIN))) {
                throw new Refusal(Status.REFUSED, "this connection may name a library only by its name, not by a path");
            }
        }
    }

    private void requireAccess(Call call, Path path) {
        require(path);
        if (!READERS.contains(call.command()) && !new UserFolders(folders.boards(), folders.boards()).holds(path)) {
            throw new Refusal(Status.REFUSED, "this connection may write only below " + folders.boards());
        }
    }

    private boolean isInstalledPreset(Call call) {
        Instance instance = call.has(Args.INSTANCE) ? host.rack().find(call.get(Args.INSTANCE)) : null;
        return instance != null
                && host.catalogue().presets(instance.info().uri()).stream()
                        .anyMatch(preset -> preset.uri().equals(call.get(Args.PRESET)));
    }

    private boolean namesFile(Call call) {
        if (call.has(Args.KEY)) {
            return host.catalogue().isPathKey(call.get(Args.KEY));
        }
        return host.rack()
                        .get(call.get(Args.INSTANCE))
                        .state()
                        .property(call.get(Args.PROPERTY))
                        .type()
                == PropertyType.PATH;
    }

    /**
     * Checks text as a path if it is declared as one, looks like one, or names an existing file. A plugin may treat any
     * text as a file name, so the declared type is not enough.
     */
    private void checkText(String text, boolean isFile) {
        try {
            Path path = Objects.requireNonNullElseGet(FileUris.fileOf(text), () -> Path.of(text));
            if (!text.isEmpty()
                    && (isFile || text.matches("(?s)(/|~/|file:).*|(.*/)?\\.\\./.*") || Files.isRegularFile(path))) {
                require(path);
            }
        } catch (InvalidPathException e) {
            throw new Refusal(
                    Status.REFUSED, Words.quoteForMessage(text) + " holds a character that is not allowed here");
        }
    }

    private void require(Path path) {
        if (!folders.holds(path)) {
            throw new Refusal(
                    Status.REFUSED,
                    Words.quoteForMessage(path.toString()) + " is outside " + folders.boards() + " and "
                            + folders.media() + ", to which this connection is kept");
        }
    }
}

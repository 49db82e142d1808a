package dev.pedalhost.app.cli;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.board.setting.LiveBoard;
import dev.pedalhost.core.board.setting.SavedSetting;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.RigCommands;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import dev.pedalhost.server.command.Dispatcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the rig's own controls, their mappings and the choice of set list as a script in the state folder. */
final class StoredRig {
    private final Path file;
    private final Dispatcher dispatcher;
    private final @Nullable Path flaggedSetList;
    private @Nullable Path setList;
    private List<String> stored = List.of();

    /** Whether the stored set list could not be opened. It then stays stored until another is. */
    private boolean keepsSetList;

    private boolean failing;

    /** {@code flaggedSetList} is the one that the flags name. Another is stored only if a command has chosen it. */
    StoredRig(Path folder, Dispatcher dispatcher, @Nullable Path flaggedSetList) {
        this.dispatcher = dispatcher;
        this.flaggedSetList = flaggedSetList == null ? null : flaggedSetList.toAbsolutePath();
        file = folder.resolve("rig.txt");
        setList = this.flaggedSetList;
    }

    /** Restores all but the set list, which must wait for the board. A line that fails is logged and skipped. */
    void restore() {
        try {
            stored = Files.exists(file) ? TextFile.lines(Script.bytesOf(file)) : List.of();
        } catch (HostException | Refusal e) {
            Log.print("cannot restore the rig's controls: " + e.getMessage());
        }
        for (String line : stored) {
            try {
                Call call = Script.parseLine(line);
                if (call != null) {
                    run(call);
                }
            } catch (HostException | Refusal e) {
                Log.print(file + ": " + e.getMessage());
            }
        }
    }

    private void run(Call call) {
        if (call.command() == RigCommands.SETLIST_OPEN || call.command() == RigCommands.SETLIST_CLOSE) {
            setList = call.has(Args.FILE) ? call.get(Args.FILE) : null;
        } else if (call.command() == RigCommands.TUNER_INPUT) {
            dispatcher.host().rig().tuner().restoreInput(call.get(Args.PORT));
        } else if (call.getOr(Args.INSTANCE, 0) == Rack.TRANSPORT) {
            SavedSetting.run(call, new LiveBoard(dispatcher.host().boards()));
        } else {
            throw HostException.refused("'" + call.command().name() + "' is no setting of the rig");
        }
    }

    /** Returns the set list to open, or null. */
    @Nullable
    Path setList() {
        return setList;
    }

    /** Starts saving after each edit. Returns the shutdown step that saves one last time. */
    Runnable follow() {
        keepsSetList = setList != null && dispatcher.host().setLists().current() == null;
        return new BoardWatcher(dispatcher, false, this::lines, this::save)::finish;
    }

    private List<String> lines() {
        Host host = dispatcher.host();
        BoardWriter out = new BoardWriter(null);
        host.rig().writeValues(out);
        SetList list = host.setLists().current();
        keepsSetList &= list == null;
        Path open = list != null ? list.path() : keepsSetList ? setList : null;
        if (open != null && !open.equals(flaggedSetList)) {
            out.write(RigCommands.SETLIST_OPEN, open);
        } else if (open == null && flaggedSetList != null) {
            out.write(RigCommands.SETLIST_CLOSE);
        }
        host.rig().writeMappings(out);
        return out.lines();
    }

    private boolean save() {
        List<String> lines = lines();
        try {
            if (!lines.equals(stored)) {
                AtomicFiles.write(file, lines.isEmpty() ? "" : BoardWriter.textOf(lines));
                stored = lines;
            }
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                Log.print(HostException.cannot("write " + file, e).explanation());
            }
            failing = true;
        }
        return !failing;
    }
}

package dev.pedalhost.core;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.board.setting.LiveBoard;
import dev.pedalhost.core.board.setting.SavedSetting;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies the board and the settings of a host that lost its server to a fresh host. A step that fails becomes a
 * warning, and the other steps still run.
 */
final class Handover {
    private final Host old;
    private final Host fresh;
    private @Nullable SetList copiedSetList;
    private float copiedTempo;

    Handover(Host old, Host fresh) {
        this.old = old;
        this.fresh = fresh;
    }

    /** Rebuilds the board, the tools, the monitoring and the set list in the fresh host, while the old one still serves clients. */
    void rebuild() {
        copiedTempo = old.transport().state().beatsPerMinute();
        attempt(() -> {
            fresh.boards().clear();
            old.catalogue()
                    .addedBundles()
                    .forEach(bundle -> attempt(() -> fresh.catalogue().addBundle(bundle)));
            rebuildBoard();
            copyMonitoring();
        });
        copySetList();
    }

    private void rebuildBoard() {
        List<String> lines = old.boards().read(true, board -> BoardWriter.linesOf(board, saveState()));
        Rebuilder editor = new Rebuilder();
        Script.of(lines).lines().forEach(line -> attempt(() -> SavedSetting.run(line.call(), editor)));
        fresh.boards().inherit(old.boards().name(), editor.connections, editor.cv);
        fresh.snapshots().inheritCurrent(old.snapshots());
    }

    /** Saves what can be saved of the plugins' state. Returns its folder, or null if no plugin has state. */
    private @Nullable Path saveState() {
        if (!old.states().exists()) {
            return null;
        }
        Path folder = fresh.scratch().freshPath();
        attempt(() -> old.states().save(folder));
        return folder;
    }

    /** Edits the fresh host's board, but only collects connections and CV mappings, whose ports may come back later. */
    private final class Rebuilder extends LiveBoard {
        final List<Connection> connections = new ArrayList<>();
        final List<Board.CvEntry> cv = new ArrayList<>();

        Rebuilder() {
            super(fresh.boards());
        }

        @Override
        public void add(String uri, int number, String displayName, boolean active) {
            super.add(uri, number, displayName, active);
            Instance predecessor = old.rack().find(number);
            if (predecessor != null) {
                fresh.rack().get(number).inheritIdentity(predecessor);
            }
        }

        @Override
        public void connect(String source, String destination) {
            connections.add(new Connection(source, destination));
        }

        @Override
        public void mapCv(
                int number, String symbol, String source, float min, float max, CvMappings.Polarity polarity) {
            cv.add(new Board.CvEntry("", number, symbol, source, min, max, polarity));
        }
    }

    private void copyMonitoring() {
        for (int channel = 0; channel < MidiSource.CHANNELS; channel++) {
            fresh.midi().monitorPrograms(channel, old.midi().monitorsPrograms(channel));
            fresh.midi().monitorControllers(channel, old.midi().monitorsControllers(channel));
        }
        old.levels().watched().forEach(port -> attempt(() -> fresh.levels().watch(port)));
        attempt(() -> fresh.transport().setSync(old.transport().sync()));
        if (old.transport().sendsClock()) {
            attempt(() -> fresh.transport().sendClock(true));
        }
    }

    /**
     * Copies what clients have set during the rebuild. Called once the fresh host serves the
     * clients.
     */
    void finish() {
        fresh.setProcessing(old.isProcessing());
        for (Instance before : old.rack().instances()) {
            Instance after = fresh.rack().find(before.number());
            for (Control control : before.controls().all()) {
                Control successor = after == null ? null : after.controls().find(control.symbol());
                if (successor != null && control.isSetting() && control.get() != successor.get()) {
                    successor.set(control.get());
                }
            }
        }
        if (old.transport().state().beatsPerMinute() != copiedTempo) {
            attempt(() -> fresh.transport().setTempo(old.transport().state().beatsPerMinute()));
        }
        copySetList();
    }

    private void copySetList() {
        SetList list = old.setList();
        if (list != null && !list.equals(copiedSetList)) {
            copiedSetList = list;
            fresh.inheritSetList(list);
        }
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (HostException | Refusal e) {
            fresh.events().warn("while rebuilding the board: " + e.getMessage());
        }
    }
}

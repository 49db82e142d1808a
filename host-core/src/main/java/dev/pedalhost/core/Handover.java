package dev.pedalhost.core;

import dev.pedalhost.core.board.setting.BoardRebuilder;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Refusal;

/**
 * Copies the board and the settings of a host that lost its server to a fresh host. A step that fails becomes a
 * warning, and the other steps still run.
 */
final class Handover {
    private final Host old;
    private final Host fresh;
    private float copiedTempo;

    Handover(Host old, Host fresh) {
        this.old = old;
        this.fresh = fresh;
    }

    /** Rebuilds the board, the tools, the monitoring and the set list in the fresh host, while the old one still serves clients.
     * Throws if the board cannot be rebuilt at all. */
    void rebuild() {
        copiedTempo = old.transport().state().beatsPerMinute();
        fresh.setMaxStages(old.driver().engine().maxStages());
        fresh.rig().inherit(old.rig());
        fresh.boards().clear();
        old.catalogue()
                .addedBundles()
                .forEach(bundle -> attempt(() -> fresh.catalogue().addBundle(bundle)));
        new BoardRebuilder(old.boards(), fresh.boards()).rebuild();
        copyMonitoring();
        if (old.history().isStarted()) {
            fresh.history().start();
        }
        fresh.setLists().inherit(old.setLists());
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
        fresh.rig().inherit(old.rig());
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
        fresh.setLists().inherit(old.setLists());
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (HostException | Refusal e) {
            fresh.events().warn("while rebuilding the board: " + e.getMessage());
        }
    }
}

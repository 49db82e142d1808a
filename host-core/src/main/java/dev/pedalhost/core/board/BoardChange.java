package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.transport.Sync;
import dev.pedalhost.core.transport.Transport;
import java.util.ArrayList;
import java.util.List;

/** The host's steps in putting a prepared board in the place of the one that plays. Control thread only. */
final class BoardChange implements Standby.Changeover {
    private final BoardParts parts;
    private final OutsidePorts outside;
    private final Spillover spillover;
    private final PreparedBoard next;
    private final List<Instance> old;
    private boolean isBetweenBoards;

    BoardChange(BoardParts parts, OutsidePorts outside, Spillover spillover, PreparedBoard next) {
        this.parts = parts;
        this.outside = outside;
        this.spillover = spillover;
        this.next = next;
        old = new ArrayList<>(parts.rack().board());
    }

    /** Makes the change. If JACK refuses the new board after the old one is closed, neither is left. */
    void run() {
        try {
            next.standby.takeOver(old.stream().map(Instance::engineSlot).toList(), this);
        } catch (HostException jackRefused) {
            if (isBetweenBoards) {
                parts.rack().clear(false);
                next.instances.values().forEach(Instance::close);
            }
            throw jackRefused;
        }
    }

    @Override
    public void closeOldBoard() {
        parts.rack().clear(false);
        isBetweenBoards = true;
    }

    @Override
    public void ringOutOldBoard(Standby.Tail tail) {
        old.forEach(parts.rack()::takeOut);
        spillover.add(tail, old);
    }

    /** Sets the board's tempo, unless the tempo follows MIDI clock or Link. */
    @Override
    public void setTempo() {
        Transport.State tempo = next.checked.board.tempo();
        if (tempo != null && parts.transport().sync() == Sync.NONE) {
            parts.transport().follow(tempo.beatsPerBar(), tempo.beatsPerMinute());
            if (tempo.rolling()) {
                parts.transport().followPlay(true);
            }
        }
    }

    @Override
    public void addToRack(int number) {
        Instance instance = next.instance(number);
        parts.rack().put(instance, next.isActive(instance));
    }

    @Override
    public void connect() {
        // The new board plays by now, and stays even if a mapping fails.
        isBetweenBoards = false;
        parts.midi().unmapAll(Rack.TRANSPORT);
        next.checked.mappings.forEach(
                entry -> entry.edit().accept(parts, next.control(entry.instance(), entry.symbol())));
        parts.snapshots().replace(next.checked);
        outside.adopt(next.checked.connections, next.checked.cv);
        outside.cutLeftOvers(next.checked.connections);
    }
}

package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Fader;
import dev.pedalhost.core.audio.kernel.HeldNotes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a plan that only finish an edit: the fades of connections, and the releases of the notes on connections
 * that were cut. They are left out of the next plan once they have done their work. Control thread only.
 */
final class Transients {
    private record Release(Pin sink, HeldNotes held) {}

    private final int fadeFrames;
    private final Map<GraphConnection, Fader> fades = new HashMap<>();
    private final List<Release> releases = new ArrayList<>();

    Transients(int fadeFrames) {
        this.fadeFrames = fadeFrames;
    }

    /** Drops those of the present plan that have finished, before the next one is compiled. */
    void beginPlan() {
        fades.forEach((connection, fader) -> {
            if (connection.fade == GraphConnection.Fade.IN && fader.isOpen() && fader.hasArrived()) {
                connection.fade = GraphConnection.Fade.NONE;
                connection.fader = null;
            }
        });
        releases.stream()
                .filter(release -> release.held().isEmpty())
                .forEach(release -> release.sink().releases.remove(release.held()));
        fades.clear();
        releases.clear();
    }

    /** Returns the fader of a connection that is being made or cut, or null if it is neither. */
    @Nullable
    Fader faderOf(GraphConnection connection) {
        if (connection.fade == GraphConnection.Fade.NONE) {
            return null;
        }
        boolean opening = connection.fade == GraphConnection.Fade.IN;
        connection.fader = connection.fader == null ? new Fader(!opening, fadeFrames) : connection.fader;
        connection.fader.setOpen(opening);
        fades.put(connection, connection.fader);
        return connection.fader;
    }

    void addRelease(Pin sink, HeldNotes held) {
        releases.add(new Release(sink, held));
    }

    /** Returns whether a later plan could do without some of them. A connection that has faded out stays until it is cut. */
    boolean canBeDropped() {
        return !releases.isEmpty() || fades.values().stream().anyMatch(Fader::isOpen);
    }

    /** Returns whether the cycles have completed every fade and every release. */
    boolean areFinished() {
        return fades.values().stream().allMatch(Fader::hasArrived)
                && releases.stream().allMatch(release -> release.held().isEmpty());
    }
}

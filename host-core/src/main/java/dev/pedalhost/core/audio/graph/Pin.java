package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.HeldNotes;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.model.PortType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint of connections: either a port of a vertex, or a terminal at which the driver brings signals into the
 * graph or takes them out.
 */
public final class Pin {
    final boolean midi;
    final boolean audio;
    final boolean source;
    final @Nullable Vertex vertex;
    final @Nullable Handle port;

    /** The notes of the MIDI connections into it that have been cut, until the cycles have released them. */
    final List<HeldNotes> releases = new ArrayList<>();

    /** What the driver tracks a MIDI terminal's notes with. */
    @Nullable
    Handle portNotes;

    /** Whether an audio outlet leads to the sound card, and so follows the rig's volume. */
    boolean toCard;

    final List<GraphConnection> connections = new ArrayList<>();

    @Nullable
    Modulator modulator;

    // These fields are computed each time a plan is compiled.
    int buffer;
    int latency;

    Pin(PortType type, boolean source, @Nullable Vertex vertex, @Nullable Handle port) {
        this.midi = type == PortType.MIDI;
        this.audio = type == PortType.AUDIO;
        this.source = source;
        this.vertex = vertex;
        this.port = port;
    }

    public boolean isMidi() {
        return midi;
    }

    public boolean isSource() {
        return source;
    }
}

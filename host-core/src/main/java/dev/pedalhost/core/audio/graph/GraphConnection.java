package dev.pedalhost.core.audio.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.Fader;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.HeldNotes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A connection between two pins. It holds the state that must survive from cycle to cycle, such as its delay line, so
 * that this state also survives a change of plan.
 */
final class GraphConnection {
    final Pin source;
    final Pin sink;
    final long sequence;

    /** Whether the connection closes a loop, and so carries the previous cycle's signal. */
    boolean feedback;

    int delay;
    boolean playing;

    /** The lag, in cycles, that the present plan's tap moves to, if the connection leads into an outlet. */
    int lag;

    @Nullable
    Handle lastCycle;

    @Nullable
    Handle delayLine;

    int longestDelay;

    /** The notes that have passed, for MIDI. It is made when the connection is first planned. */
    @Nullable
    HeldNotes held;

    Fade fade = Fade.NONE;

    /** The gain of {@link #fade}. It is made when the fade is first planned. */
    @Nullable
    Fader fader;

    /** The fade with which an audio connection is being made or cut. */
    enum Fade {
        NONE,
        IN,
        OUT
    }

    /**
     * Returns the faders that the connection's audio passes through. There is one where it leaves a board, one where it
     * enters a board, and one if it comes from a generator.
     */
    List<Fader> faders() {
        Fades from = source.vertex == null ? null : source.vertex.fades;
        Fades to = sink.vertex == null ? null : sink.vertex.fades;
        if ((from == null && to == null) || !source.audio || !sink.audio) {
            return List.of();
        }
        List<Fader> faders = new ArrayList<>();
        if (from != null && requireNonNull(source.vertex).isGenerator()) {
            faders.add(from.input());
        }
        if (from != null && !from.equals(to)) {
            faders.add(from.output());
        }
        if (to != null && !to.equals(from)) {
            faders.add(to.input());
        }
        return faders;
    }

    GraphConnection(Pin source, Pin sink, long sequence) {
        this.source = source;
        this.sink = sink;
        this.sequence = sequence;
    }
}

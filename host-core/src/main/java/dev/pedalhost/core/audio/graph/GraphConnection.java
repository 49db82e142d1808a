package dev.pedalhost.core.audio.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.Fader;
import dev.pedalhost.core.audio.kernel.Handle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection. What it must remember from one cycle to the next lasts as long as it does, across plans. */
final class GraphConnection {
    final Pin source;
    final Pin sink;
    final long age;

    /** Whether it closes a loop, and so carries the last cycle's signal. */
    boolean feedback;

    int delay;
    boolean playing;

    @Nullable
    Handle lastCycle;

    @Nullable
    Handle delayLine;

    int longestDelay;

    /** What it passes through where it leaves one board or enters another, or comes from a generator. */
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

    GraphConnection(Pin source, Pin sink, long age) {
        this.source = source;
        this.sink = sink;
        this.age = age;
    }
}

package dev.pedalhost.graph;

import dev.pedalhost.kernel.Handle;
import org.jspecify.annotations.Nullable;

/** A connection. What it must remember from one cycle to the next lasts as long as it does, across plans. */
final class Wire {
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

    Wire(Pin source, Pin sink, long age) {
        this.source = source;
        this.sink = sink;
        this.age = age;
    }
}

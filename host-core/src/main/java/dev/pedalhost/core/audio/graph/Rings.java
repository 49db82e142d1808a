package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Pipeline;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that are on their way through a pipelined graph: a ring for each connected output, and a tap for each
 * connection into an outlet. Each plan takes over those of the one before, so that an edit loses no block.
 */
final class Rings {
    final Pipeline pipeline;

    private final Buffers buffers;
    private Map<Pin, Pipeline.Ring> rings = new HashMap<>();
    private Map<Pin, Pipeline.Ring> ringsBefore = Map.of();
    private Map<GraphConnection, Pipeline.Tap> taps = new HashMap<>();
    private Map<GraphConnection, Pipeline.Tap> tapsBefore = Map.of();

    /** {@code buffers} frees all of it once a plan no longer uses it. */
    Rings(Buffers buffers, int period) {
        this.buffers = buffers;
        pipeline = new Pipeline(period);
    }

    void beginPlan() {
        buffers.keep(pipeline);
        ringsBefore = rings;
        rings = new HashMap<>();
        tapsBefore = taps;
        taps = new HashMap<>();
    }

    /** Returns the ring of an output or an inlet, for the new plan. */
    Pipeline.Ring ringOf(Pin source) {
        Pipeline.Ring ring = rings.getOrDefault(source, ringsBefore.get(source));
        ring = ring == null ? pipeline.newRing(source.midi) : ring;
        rings.put(source, ring);
        buffers.keep(ring);
        return ring;
    }

    /** Returns the tap of a connection into an outlet, for the new plan. A new one starts at {@code firstLag}. */
    Pipeline.Tap tapOf(GraphConnection connection, int firstLag) {
        Pipeline.Tap tap = tapsBefore.get(connection);
        tap = tap == null ? pipeline.newTap(firstLag) : tap;
        taps.put(connection, tap);
        buffers.keep(tap);
        return tap;
    }

    /** Returns a connection's tap in the present plan, if it has one. */
    Pipeline.@Nullable Tap presentTap(GraphConnection connection) {
        return taps.get(connection);
    }
}

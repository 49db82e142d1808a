package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Pipeline;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Divides a graph into pipeline stages, which work on successive blocks at the same time. Control thread only.
 *
 * <p>All outlets of the playing board lag by one cycle for each cut. Within that lag, a vertex can change its stage in
 * any plan without a change to the samples. So a cut is added in two steps: first the outlets glide to the longer lag,
 * and then vertices move into the new stage. A new board has nothing to glide, and one that rings out keeps its stages.
 */
public final class Stages {
    private final Buffers buffers;
    private final int sampleRate;
    private final StageBalancer balancer = new StageBalancer();
    private final List<GraphConnection> intoOutlets = new ArrayList<>();
    private List<Vertex> order = List.of();
    private int limit = 1;
    private int threads = 1;
    private int period;
    private boolean offline;
    private boolean choosesAfresh;

    /** Whether the present plan holds a vertex back, or has a tap that must glide. */
    private boolean moving;

    /** The age of the oldest block that may be on its way. It is lowered only after cycles have run at rest. */
    private int oldest;

    private @Nullable Rings rings;

    Stages(Buffers buffers, int sampleRate) {
        this.buffers = buffers;
        this.sampleRate = sampleRate;
    }

    /** Allows up to {@code maxStages} stages, but no more than there are threads, from the next commit on. */
    public void configure(int maxStages, int threads, int period) {
        assert ControlThread.isCurrent();
        this.threads = threads;
        this.period = period;
        limit = Math.min(Math.min(maxStages, threads), Pipeline.MAX_STAGES);
        choosesAfresh = true;
    }

    /**
     * Allows a stage for each thread, and keeps the longest lag even while there are fewer, so that nothing ever glides.
     * A graph whose delays can change gets no pipeline.
     * Call it before the first commit.
     */
    public void configureForRender(int threads, int period) {
        configure(threads, threads, period);
        offline = true;
        choosesAfresh = false;
    }

    /** Returns the number of cycles by which the outlets of the playing board lag, or are about to. */
    public int lag() {
        return (offline ? limit : balancer.count()) - 1;
    }

    /** Returns that lag in frames. */
    public int latency() {
        return lag() * period;
    }

    /** Returns whether {@link #review} has anything to do. */
    public boolean needsReviews() {
        return rings != null || (limit > 1 && order.size() > 1);
    }

    /** Weighs the plugins of the present plan again, and returns whether a new plan should be committed. */
    public boolean review() {
        assert ControlThread.isCurrent();
        if (moving) {
            return true;
        }
        int needed = oldestNeeded();
        boolean shortened = needed < oldest;
        oldest = needed;
        long periodNanos = offline ? Long.MAX_VALUE : 1_000_000_000L * period / sampleRate;
        return balancer.review(playing(), limit, threads, periodNanos) || shortened;
    }

    private List<Vertex> playing() {
        return order.stream().filter(vertex -> !vertex.isRingingOut()).toList();
    }

    /** Gives each vertex its stage for a new plan. */
    void assign(List<Vertex> order, Collection<Pin> terminals) {
        this.order = order;
        if (limit == 1 && rings == null && !choosesAfresh) {
            order.forEach(vertex -> vertex.stage = 0);
            return;
        }
        if (offline && rings == null && Latencies.canChangeDelays(order, terminals)) {
            // A new delay would meet other audio in a later stage, and the samples would depend on the threads.
            limit = 1;
        }
        intoOutlets.clear();
        terminals.stream().filter(pin -> !pin.source).forEach(outlet -> intoOutlets.addAll(outlet.connections));
        if (rings != null && rings.pipeline.period() != period) {
            restart();
        }
        weighNewVertices();
        for (Vertex vertex : order) {
            vertex.lag = vertex.isRingingOut() ? Math.min(vertex.lag, limit - 1) : lag();
            vertex.stage = Math.min(vertex.wantedStage, vertex.lag);
        }
        followPredecessors();
        moving = stayWithinLags() || intoOutlets.stream().anyMatch(this::mustGlide);
        oldest = Math.max(oldest, oldestNeeded());
        rings = oldest == 0 ? null : rings == null ? new Rings(buffers, period) : rings;
    }

    /** Returns the rings of the new plan, or null if it is not pipelined. */
    @Nullable
    Rings rings() {
        return rings;
    }

    /** Drops the blocks of the old period. The sound has stopped, so the outlets need not glide. */
    private void restart() {
        rings = null;
        for (GraphConnection connection : intoOutlets) {
            connection.playing = false;
            if (connection.held != null) { // A note's end may be among those blocks.
                connection.sink.releases.add(connection.held);
                connection.held = null;
            }
        }
        order.forEach(vertex -> vertex.node.releaseNotes());
    }

    /** Cuts a board that is about to start by the times in which its plugins settled, so that it is heard in stages at once. */
    private void weighNewVertices() {
        for (Vertex vertex : order) {
            if (!vertex.planned) {
                vertex.planned = true;
                vertex.expectedNanos = (long) (vertex.node.unheardNanosPerFrame() * period);
                choosesAfresh |= vertex.fades != null;
            }
        }
        if (choosesAfresh) {
            balancer.choose(playing(), limit, threads);
            choosesAfresh = false;
        }
    }

    /** Moves vertices to later stages until no connection leads into an earlier one, as it can after an edit. */
    private void followPredecessors() {
        for (boolean moved = true; moved; ) {
            moved = false;
            for (Vertex vertex : order) {
                for (GraphConnection connection : vertex.incoming()) {
                    int earliest = stageOf(connection.source);
                    moved |= vertex.stage < earliest;
                    vertex.stage = Math.max(vertex.stage, earliest);
                }
            }
        }
    }

    /** Holds back the vertices whose blocks would come too late for a tap that still glides. Returns whether there are any. */
    private boolean stayWithinLags() {
        boolean any = false;
        for (boolean moved = true; moved; any |= moved) {
            moved = false;
            for (int i = order.size() - 1; i >= 0; i--) {
                Vertex vertex = order.get(i);
                for (GraphConnection connection : vertex.outgoing()) {
                    Vertex reader = connection.sink.vertex;
                    int latest = reader == null ? assuredLag(connection) : reader.stage;
                    moved |= vertex.stage > latest;
                    vertex.stage = Math.min(vertex.stage, latest);
                }
            }
        }
        return any;
    }

    /** Returns a lag below which a connection into an outlet cannot fall while the present plan runs. */
    private int assuredLag(GraphConnection connection) {
        return connection.playing ? Math.min(shortestLag(connection), connection.lag) : lagOf(connection);
    }

    /** Returns the lag that a connection into an outlet has reached, rounded down. */
    private int shortestLag(GraphConnection connection) {
        Pipeline.Tap tap = rings == null ? null : rings.presentTap(connection);
        return tap == null ? firstLagOf(connection) : tap.shortestLag();
    }

    private int longestLag(GraphConnection connection) {
        Pipeline.Tap tap = rings == null ? null : rings.presentTap(connection);
        return tap == null ? firstLagOf(connection) : tap.longestLag();
    }

    private boolean mustGlide(GraphConnection connection) {
        return shortestLag(connection) != lagOf(connection) || longestLag(connection) != lagOf(connection);
    }

    private int oldestNeeded() {
        int needed = lag();
        for (Vertex vertex : order) {
            needed = Math.max(needed, vertex.stage);
        }
        for (GraphConnection connection : intoOutlets) {
            needed = Math.max(needed, Math.max(lagOf(connection), longestLag(connection)));
        }
        return needed;
    }

    /** Returns the age of the oldest block that the new plan must reckon with. */
    int oldest() {
        return oldest;
    }

    static int stageOf(Pin source) {
        return source.vertex == null ? 0 : source.vertex.stage;
    }

    /** Returns the lag that a connection into an outlet should have. */
    int lagOf(GraphConnection connection) {
        Vertex source = connection.source.vertex;
        return source == null ? lag() : Math.max(source.lag, source.stage);
    }

    /** Returns the lag at which a connection's tap starts. One that is heard already must glide from none. */
    int firstLagOf(GraphConnection connection) {
        return connection.playing ? 0 : lagOf(connection);
    }
}

package dev.pedalhost.jack;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.engine.Services;
import dev.pedalhost.engine.Stage;
import dev.pedalhost.graph.CrewTuner;
import dev.pedalhost.graph.Graph;
import dev.pedalhost.graph.Schedule;
import dev.pedalhost.kernel.Crew;
import dev.pedalhost.threads.Timers;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Runs all plugins in one JACK client, in signal order. Control thread. */
final class GraphEngine implements Engine, AutoCloseable {
    private static final long TUNING_MILLIS = 250;

    final JackClient client;
    final Graph graph;
    final Mirror mirror;
    final GraphPatchbay patchbay;

    private final Timers timers;
    private final CrewTuner tuner;
    private volatile Schedule schedule;
    private volatile int latency;
    private @Nullable Future<?> tuning;
    private boolean terminalsChanged;
    private long tags;

    GraphEngine(Services services, JackPatchbay jack, JackNames names, int threads) {
        timers = services.timers();
        client = JackClient.open(names.prefixed(JackNames.GRAPH), true);
        try {
            names.opened(JackNames.GRAPH, client.name());
            Crew crew = new Crew(services.kernel(), threads, client.priority());
            client.own(crew);
            tuner = new CrewTuner(crew);
            graph = new Graph(services.kernel(), client.player(services.kernel(), crew, true));
            schedule = graph.schedule();
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
        mirror = new Mirror(services, client, jack, names);
        patchbay = new GraphPatchbay(this, jack, mirror);
    }

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public Seat seat(int instance, String displayName) {
        return new GraphSeat(this, instance, displayName, "");
    }

    @Override
    public Stage stage() {
        return new GraphStage(this);
    }

    /** A beginning for the names of a board's ports while it is not on stage. */
    String newOffstageTag() {
        return OFFSTAGE + ++tags + "/";
    }

    @Override
    public int threadsInUse() {
        return tuner.threadsInUse();
    }

    @Override
    public int latency() {
        return latency;
    }

    /** Has the next commit report latencies to JACK. */
    void terminalsChanged() {
        terminalsChanged = true;
    }

    /** An edit offstage changes nothing that runs, and costs no new plan. */
    void commit() {
        if (!graph.isEdited() && !terminalsChanged) {
            return;
        }
        graph.setSummedOutlets(patchbay.summedOutlets());
        graph.commit();
        if (terminalsChanged || latency > 0 || graph.latency() > 0) {
            client.recomputeLatencies();
        }
        terminalsChanged = false;
        latency = graph.latency();
        schedule = graph.schedule();
        if (tuner.matters(schedule) && tuning == null) {
            tuning = timers.every(TUNING_MILLIS, () -> tuner.tune(schedule));
        } else if (!tuner.matters(schedule) && tuning != null) {
            tuning.cancel(false);
            tuning = null;
            tuner.tune(schedule);
        }
    }

    @Override
    public void close() {
        graph.close();
        client.close();
    }
}

package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Schedule;
import dev.pedalhost.core.audio.graph.ThreadPoolTuner;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackNames;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.kernel.AudioThreadPool;
import dev.pedalhost.core.platform.threads.Timers;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Runs all plugins in one JACK client, in signal order. Control thread. */
public final class JackGraphEngine implements Engine, AutoCloseable {
    private static final long TUNING_MILLIS = 250;

    final JackClient client;
    final Graph graph;
    public final JackPortPublisher publisher;
    public final JackGraphPatchbay patchbay;

    private final Timers timers;
    private final ThreadPoolTuner tuner;
    private volatile Schedule schedule;
    private volatile int latency;
    private @Nullable Future<?> tuning;
    private boolean terminalsChanged;
    private long tags;

    public JackGraphEngine(HostContext context, JackPatchbay jack, JackNames names, int threads) {
        timers = context.timers();
        client = JackClient.open(names.prefixed(JackNames.GRAPH), true);
        try {
            names.opened(JackNames.GRAPH, client.name());
            AudioThreadPool threadPool = new AudioThreadPool(context.kernel(), threads, client.priority());
            client.own(threadPool);
            tuner = new ThreadPoolTuner(threadPool);
            graph = new Graph(context.kernel(), client.planRunner(context.kernel(), threadPool, true));
            schedule = graph.schedule();
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
        publisher = new JackPortPublisher(context, client, jack, names);
        patchbay = new JackGraphPatchbay(this, jack, publisher);
    }

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public EngineSlot openSlot(int instance, String displayName) {
        return new GraphSlot(this, instance, displayName, "");
    }

    @Override
    public Standby stage() {
        return new StandbyGraph(this);
    }

    /** A beginning for the names of a board's ports while it is not on stage. */
    String newStandbyTag() {
        return STANDBY + ++tags + "/";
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

package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Schedule;
import dev.pedalhost.core.audio.graph.ThreadPoolTuner;
import dev.pedalhost.core.audio.graph.engine.GraphSlot;
import dev.pedalhost.core.audio.graph.engine.StandbyGraph;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackConnection;
import dev.pedalhost.core.audio.jack.JackEngine;
import dev.pedalhost.core.audio.jack.JackNames;
import dev.pedalhost.core.audio.kernel.AudioThreadPool;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Runs all plugins in one JACK client, in signal order. Control thread only, except where a method says otherwise. */
public final class JackGraphEngine implements JackEngine {
    private static final long TUNING_MILLIS = 250;
    private static final long TRANSIENT_MILLIS = 100;

    private final HostContext context;
    private final JackClient client;
    private final int sampleRate;
    private final Graph graph;
    private final JackPortPublisher publisher;
    private final JackGraphPatchbay patchbay;
    private final ThreadPoolTuner tuner;
    private final Runnable dropTransientsSoon;
    private volatile Schedule schedule;
    private volatile int latency;
    private @Nullable Future<?> tuning;
    private long standbyCount;

    public JackGraphEngine(HostContext context, JackConnection jack, int threads) {
        this.context = context;
        client = JackClient.open(jack.names().prefixed(JackNames.GRAPH), true);
        try {
            jack.names().opened(JackNames.GRAPH, client.name());
            sampleRate = client.sampleRate();
            AudioThreadPool threadPool = new AudioThreadPool(context.kernel(), threads, client.priority());
            client.own(threadPool);
            tuner = new ThreadPoolTuner(threadPool);
            graph = new Graph(context.kernel(), sampleRate, client.planRunner(context.kernel(), threadPool, true));
            schedule = graph.schedule();
            client.setActive(true);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
        publisher = new JackPortPublisher(context, client, jack.patchbay(), jack.names());
        patchbay = new JackGraphPatchbay(graph, client, jack, publisher, this::committed);
        dropTransientsSoon = context.timers()
                .throttled(TRANSIENT_MILLIS, () -> context.control().later(patchbay::dropTransients));
    }

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public Patchbay patchbay() {
        return patchbay;
    }

    @Override
    public EngineSlot openSlot(int instance, String displayName) {
        return new GraphSlot(patchbay, client, instance, displayName);
    }

    @Override
    public void fadeOut(List<EngineSlot> leaving) {
        patchbay.closeOutputs(
                leaving.stream().map(slot -> ((GraphSlot) slot).vertex()).toList());
    }

    @Override
    public Standby newStandby() {
        return new StandbyGraph(patchbay, client, sampleRate, () -> STANDBY + ++standbyCount + "/");
    }

    @Override
    public int threadsInUse() {
        return tuner.threadsInUse();
    }

    @Override
    public int latency() {
        return latency;
    }

    @Override
    public void publish() {
        context.control().run(publisher::flush);
    }

    @Override
    public void connectionChanged(String source, String destination, boolean connected) {
        context.control().later(() -> patchbay.followJack(source, destination, connected));
    }

    @Override
    public void notificationsLost() {
        context.control().later(patchbay::rereadAll);
    }

    /** Reports the new plan's latencies to JACK, and starts or stops tuning the thread pool for it. */
    private void committed(boolean terminalsChanged) {
        if (terminalsChanged || latency > 0 || graph.latency() > 0) {
            client.recomputeLatencies();
        }
        if (graph.hasTransients()) {
            dropTransientsSoon.run();
        }
        latency = graph.latency();
        schedule = graph.schedule();
        if (tuner.canRunInParallel(schedule) && tuning == null) {
            tuning = context.timers().every(TUNING_MILLIS, () -> tuner.tune(schedule));
        } else if (!tuner.canRunInParallel(schedule) && tuning != null) {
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

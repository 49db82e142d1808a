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
import dev.pedalhost.core.audio.kernel.Pipeline;
import dev.pedalhost.core.model.failure.HostException;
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
    private final AudioThreadPool threadPool;
    private final ThreadPoolTuner tuner;
    private final Runnable reviewStagesSoon;
    private final Runnable dropTransientsSoon;
    private volatile Schedule schedule;
    private volatile int latency;
    private volatile int maxStages = 1;
    private volatile int stages = 1;
    private int period;
    private int threadsForStages;
    private boolean closed;
    private @Nullable Future<?> tuning;
    private long standbyCount;

    public JackGraphEngine(HostContext context, JackConnection jack, int threads) {
        this.context = context;
        client = JackClient.open(jack.names().prefixed(JackNames.GRAPH), true);
        try {
            jack.names().opened(JackNames.GRAPH, client.name());
            sampleRate = client.sampleRate();
            threadPool = new AudioThreadPool(context.kernel(), threads, client.priority());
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
        reviewStagesSoon = context.timers()
                .throttled(TUNING_MILLIS, () -> context.control().later(this::reviewStages));
        period = jack.control().period();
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
    public boolean fadesConnections() {
        return true;
    }

    @Override
    public int maxStages() {
        return maxStages;
    }

    @Override
    public void setMaxStages(int count) {
        if (count < 1 || count > Pipeline.MAX_STAGES) {
            throw HostException.refused("a pipeline takes 1 to " + Pipeline.MAX_STAGES + " stages");
        }
        if (count != maxStages) {
            maxStages = count;
            configureStages();
        }
    }

    @Override
    public int stages() {
        return stages;
    }

    @Override
    public void periodChanged(int frames) {
        context.control().later(() -> {
            boolean changed = frames != period;
            period = frames;
            if (changed && !closed && (maxStages > 1 || graph.stages().needsReviews())) {
                configureStages();
            }
        });
    }

    private void configureStages() {
        threadsForStages = threadPool.threads();
        graph.stages().configure(maxStages, threadsForStages, period);
        patchbay.replan();
    }

    /** Moves the cuts to where the plugins' latest times want them, and goes on doing so while there can be any. */
    private void reviewStages() {
        if (closed || client.isLost() || !graph.stages().needsReviews()) {
            return;
        }
        if (threadsForStages != threadPool.threads()) {
            configureStages();
        } else if (graph.stages().review()) {
            patchbay.replan();
        }
        reviewStagesSoon.run();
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

    /** Reports the new plan's latencies to JACK, and starts or stops tuning the stages and the thread pool for it. */
    private void committed(boolean terminalsChanged) {
        int before = latency;
        latency = graph.latency() + graph.stages().latency();
        stages = graph.stages().lag() + 1;
        if (terminalsChanged || latency != before || graph.latency() > 0) {
            client.recomputeLatencies();
        }
        if (graph.hasTransients()) {
            dropTransientsSoon.run();
        }
        schedule = graph.schedule();
        if (graph.stages().needsReviews()) {
            reviewStagesSoon.run();
        }
        if (stages > 1) {
            tuner.tune(schedule); // A board that needs its stages cannot wait for the timer.
        }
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
        closed = true;
        graph.close();
        client.close();
    }
}

package dev.pedalhost.core.audio.offline;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.SequentialStandby;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.TransportDriver;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.ThreadPoolTuner;
import dev.pedalhost.core.audio.graph.engine.GraphSlot;
import dev.pedalhost.core.audio.kernel.AudioThreadPool;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs the graph engine without JACK, one cycle whenever it is asked to. Control thread only. */
public final class OfflineDriver implements Driver, Engine, TransportDriver {
    final OfflinePatchbay patchbay;

    private final Kernel kernel;
    private final int sampleRate;
    private final int period;
    private final Graph graph;
    private final AudioThreadPool threadPool;
    private final Handle guard;
    private final ThreadPoolTuner tuner;
    private @Nullable Handle plan;
    private volatile boolean rolling;
    private long frame;
    private double beats;

    public OfflineDriver(HostContext context, int sampleRate, int period, int inputChannels, int threads) {
        this.kernel = context.kernel();
        this.sampleRate = sampleRate;
        this.period = period;
        graph = new Graph(kernel, sampleRate, next -> plan = next);
        patchbay = new OfflinePatchbay(graph, inputChannels);
        graph.stages().configureForRender(threads, period);
        threadPool = new AudioThreadPool(kernel, threads, 0);
        tuner = new ThreadPoolTuner(threadPool);
        guard = new Handle(KernelOffline.ph_offline_begin(kernel.borrow()));
    }

    /** Runs one period on the patchbay's buffers, and acts on the messages that it caused. */
    void cycle(float beatsPerMinute) {
        assert ControlThread.isCurrent();
        if (graph.isEdited() || plan == null) {
            graph.commit();
        }
        KernelOffline.ph_offline_run(
                requireNonNull(plan).borrow(), threadPool.borrow(), guard.borrow(), period, rolling, frame, beats);
        if (rolling) {
            frame += period;
            beats += period * (double) beatsPerMinute / (60.0 * sampleRate);
        }
        kernel.messages().drain();
    }

    /** Passes a MIDI message to the mappings, as if hardware had sent it to the host. */
    void receiveMidi(long atFrame, byte[] message) {
        if (message.length <= 3) {
            byte[] bytes = Arrays.copyOf(message, 3);
            kernel.messages().midi((int) atFrame, bytes[0] & 0xFF, bytes[1] & 0x7F, bytes[2] & 0x7F);
        }
    }

    /** Returns the number of cycles after which the output of a cycle appears. It never changes. */
    int lag() {
        return graph.stages().lag();
    }

    /** Shares the work among the threads, by the plugins' latest times. */
    void tune() {
        if (!graph.isEdited() && graph.stages().needsReviews() && graph.stages().review()) {
            graph.commit();
        }
        tuner.tune(graph.schedule());
    }

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public EngineSlot openSlot(int instance, String displayName) {
        return new GraphSlot(patchbay, null, instance, displayName);
    }

    /** Returns a standby that switches at once. Nothing has been heard yet, so there is nothing to fade. */
    @Override
    public Standby newStandby() {
        return new SequentialStandby(this);
    }

    @Override
    public int threadsInUse() {
        return tuner.threadsInUse();
    }

    /** Accepts any number, so that a script for the stage can be rendered. A render chooses its stages itself. */
    @Override
    public void setMaxStages(int count) {}

    @Override
    public int latency() {
        return graph.latency();
    }

    @Override
    public boolean isRolling() {
        return rolling;
    }

    @Override
    public void start() {
        rolling = true;
    }

    @Override
    public void stopAndRewind() {
        rolling = false;
        frame = 0;
        beats = 0;
    }

    @Override
    public int sampleRate() {
        return sampleRate;
    }

    @Override
    public int period() {
        return period;
    }

    @Override
    public boolean isOffline() {
        return true;
    }

    @Override
    public Engine engine() {
        return this;
    }

    @Override
    public Patchbay patchbay() {
        return patchbay;
    }

    @Override
    public TransportDriver transport() {
        return this;
    }

    @Override
    public void close() {
        graph.close();
        threadPool.close();
        guard.close();
        patchbay.close();
    }
}

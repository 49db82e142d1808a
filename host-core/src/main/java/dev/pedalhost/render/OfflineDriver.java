package dev.pedalhost.render;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Driver;
import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.engine.Services;
import dev.pedalhost.engine.TransportDriver;
import dev.pedalhost.graph.CrewTuner;
import dev.pedalhost.graph.Graph;
import dev.pedalhost.kernel.Crew;
import dev.pedalhost.kernel.Handle;
import dev.pedalhost.kernel.Kernel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs a cycle whenever it is asked to. Control thread. */
public final class OfflineDriver implements Driver, Engine, TransportDriver {
    final OfflinePatchbay patchbay;

    private final Kernel kernel;
    private final int sampleRate;
    private final int period;
    private final Graph graph;
    private final Crew crew;
    private final Handle guard;
    private final CrewTuner tuner;
    private @Nullable Handle plan;
    private volatile boolean rolling;
    private long frame;
    private double beats;

    public OfflineDriver(Services services, int sampleRate, int period, int inputChannels, int threads) {
        this.kernel = services.kernel();
        this.sampleRate = sampleRate;
        this.period = period;
        graph = new Graph(kernel, next -> plan = next);
        patchbay = new OfflinePatchbay(graph, inputChannels);
        crew = new Crew(kernel, threads, 0);
        tuner = new CrewTuner(crew);
        guard = new Handle(KernelOffline.ph_offline_begin(kernel.borrow()));
    }

    /** Runs one period on the patchbay's buffers, and acts on the messages that it caused. */
    void cycle(float beatsPerMinute) {
        if (graph.isEdited() || plan == null) {
            graph.commit();
        }
        KernelOffline.ph_offline_run(
                requireNonNull(plan).borrow(), crew.borrow(), guard.borrow(), period, rolling, frame, beats);
        if (rolling) {
            frame += period;
            beats += period * (double) beatsPerMinute / (60.0 * sampleRate);
        }
        kernel.pump().drain();
    }

    /** As if hardware had sent it to the host's MIDI input. */
    void hear(long atFrame, byte[] message) {
        if (message.length <= 3) {
            byte[] bytes = Arrays.copyOf(message, 3);
            kernel.pump().midi((int) atFrame, bytes[0] & 0xFF, bytes[1] & 0x7F, bytes[2] & 0x7F);
        }
    }

    void tune() {
        tuner.tune(graph.schedule());
    }

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public Seat seat(int instance, String displayName) {
        return new OfflineSeat(graph, patchbay, instance);
    }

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
        crew.close();
        guard.close();
        patchbay.close();
    }
}

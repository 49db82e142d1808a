package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.platform.threads.ControlThread;

/** Follows the latency that an instance's plugin reports, and passes each change on to the engine. */
public final class InstanceLatency {
    private static final int MAX_SECONDS = 10;

    private final Instance instance;
    private final Node node;
    private final ControlThread control;
    private final Driver driver;
    private volatile int frames;

    InstanceLatency(Instance instance, Node node, ControlThread control, Driver driver) {
        this.node = node;
        this.instance = instance;
        this.control = control;
        this.driver = driver;
    }

    /** Returns the frames by which the instance delays its signal at present. Any thread. */
    public int frames() {
        return frames;
    }

    private boolean isDry() {
        return instance.controls().isBypassedByHost() || instance.health().stopped();
    }

    private int reported() {
        return isDry()
                ? 0
                : Math.round(Math.max(0, Math.min(instance.outputs().latency(), MAX_SECONDS * driver.sampleRate())));
    }

    /** Queues an {@link #update} if the latency has changed. A render updates after each cycle instead. Any thread. */
    void updateSoon() {
        if (reported() != frames && !driver.isOffline()) {
            control.later(this::update);
        }
    }

    /** Tells the engine if the latency has changed. */
    public void update() {
        assert ControlThread.isCurrent();
        int now = reported();
        if (!instance.isClosed() && now != frames) {
            frames = now;
            if (!isDry()) {
                node.setLatency(now);
            }
            if (instance.hasEngineSlot() && !driver.isLost()) {
                instance.engineSlot().setLatency(now);
            }
        }
    }
}

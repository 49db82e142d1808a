package dev.pedalhost.core.monitor;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.routing.Connections;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Measures the peak levels of ports and reports them as events. Any thread may call its public methods. */
public final class Levels {
    private static final long REPORT_MILLIS = 20;
    private static final long HOLD_NANOS = 150_000_000;

    /** Stands in {@link #ports} for a meter that is polled with {@link #recentPeak} and reports no events. */
    private static final String RESERVED = "";

    private record Peak(float level, long time) {
        float now() {
            return System.nanoTime() - time < HOLD_NANOS ? level : 0;
        }
    }

    private final Map<Integer, Peak> reserved = new ConcurrentHashMap<>();

    private final HostContext context;
    private final PeakMeters meters;
    private final Connections connections;

    /** The port that each meter watches, by meter index, or null for a free meter. Only the control thread uses it. */
    private final List<@Nullable String> ports = new ArrayList<>(Collections.nCopies(PeakMeters.COUNT, null));

    public Levels(HostContext context, PeakMeters meters, Connections connections) {
        this.context = context;
        this.meters = meters;
        this.connections = connections;
        Runnable reportSoon = context.timers().throttled(REPORT_MILLIS, this::report);
        context.kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void peaksMeasured() {
                reportSoon.run();
            }
        });
    }

    /** Returns the watched ports, in the order of their meter indexes. */
    public List<String> watched() {
        return context.control()
                .call(() -> ports.stream()
                        .filter(port -> port != null && !port.equals(RESERVED))
                        .toList());
    }

    /**
     * Starts reporting a port's level, on the free meter with the lowest index. Watching a port again reconnects its
     * meter, because the connection is lost when the port is removed.
     */
    public void watch(String port) {
        context.control().run(() -> {
            Patchbay.Port source = connections.require(port, false, Reason.CONNECT_FAILED);
            if (source.input() || source.type() == PortType.MIDI) {
                throw new HostException(Reason.CONNECT_FAILED, port + " is no audio output");
            }
            boolean known = ports.contains(port);
            int index = ports.indexOf(known ? port : null);
            if (index < 0) {
                throw new HostException(
                        Reason.FULL, "the levels of " + PeakMeters.COUNT + " ports are being monitored already");
            }
            if (!known) {
                meters.open(index);
                ports.set(index, port);
            }
            try {
                connections.connect(port, PeakMeters.portOf(index));
            } catch (HostException e) {
                unwatch(port);
                throw e;
            }
        });
    }

    public void unwatch(String port) {
        context.control().run(() -> {
            int index = ports.indexOf(port);
            if (index < 0 || port.equals(RESERVED)) {
                throw HostException.refused("the level of " + port + " is not being monitored");
            }
            meters.close(index);
            ports.set(index, null);
        });
    }

    /**
     * Opens a meter for polling and returns its index. It takes the highest free index, because clients rely on getting
     * the low ones in order. Call it on the control thread.
     */
    int reserve() {
        assert ControlThread.isCurrent();
        int index = ports.lastIndexOf(null);
        if (index < 0) {
            throw new HostException(Reason.FULL, "all " + PeakMeters.COUNT + " level meters are in use");
        }
        meters.open(index);
        ports.set(index, RESERVED);
        reserved.put(index, new Peak(0, 0));
        return index;
    }

    /** Closes a meter that {@link #reserve} opened. Call it on the control thread. */
    void release(int index) {
        assert ControlThread.isCurrent();
        meters.close(index);
        ports.set(index, null);
        reserved.remove(index);
    }

    float recentPeak(int index) {
        return reserved.getOrDefault(index, new Peak(0, 0)).now();
    }

    private void report() {
        float[] peaks = meters.takePeaks();
        for (int index = 0; index < peaks.length; index++) {
            Peak peak = new Peak(peaks[index], System.nanoTime());
            if (reserved.computeIfPresent(index, (unused, held) -> held.now() > peak.level() ? held : peak) == null
                    && peak.level() > 0) {
                context.events().report(new HostEvent.Level(index, peaks[index]));
            }
        }
    }
}

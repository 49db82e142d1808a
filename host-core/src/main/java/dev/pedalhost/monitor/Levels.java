package dev.pedalhost.monitor;

import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.engine.Services;
import dev.pedalhost.engine.Taps;
import dev.pedalhost.event.HostEvent;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.kernel.Pump;
import dev.pedalhost.plugin.PortType;
import dev.pedalhost.rack.Wiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reports the peak levels of ports. Any thread. */
public final class Levels {
    private static final long REPORT_MILLIS = 20;
    private static final long HOLD_NANOS = 150_000_000;

    /** In place of a port's name, for a tap that is read and not reported. */
    private static final String RESERVED = "";

    private record Peak(float level, long time) {
        float now() {
            return System.nanoTime() - time < HOLD_NANOS ? level : 0;
        }
    }

    private final Map<Integer, Peak> reserved = new ConcurrentHashMap<>();

    private final Services services;
    private final Taps taps;
    private final Wiring wiring;

    /** By index; null where the tap is free. Control thread. */
    private final List<@Nullable String> ports = new ArrayList<>(Collections.nCopies(Taps.COUNT, null));

    public Levels(Services services, Taps taps, Wiring wiring) {
        this.services = services;
        this.taps = taps;
        this.wiring = wiring;
        Runnable reportSoon = services.timers().throttled(REPORT_MILLIS, this::report);
        services.kernel().pump().listen(new Pump.Listener() {
            @Override
            public void levelsHeard() {
                reportSoon.run();
            }
        });
    }

    /** In the order of their indexes. */
    public List<String> watched() {
        return services.control()
                .call(() -> ports.stream()
                        .filter(port -> port != null && !port.equals(RESERVED))
                        .toList());
    }

    /** Takes the lowest free index. Watching again renews the connection, which goes when the port does. */
    public void watch(String port) {
        services.control().run(() -> {
            Patchbay.Port source = wiring.require(port, false, Reason.CONNECT_FAILED);
            if (source.input() || source.type() == PortType.MIDI) {
                throw new HostException(Reason.CONNECT_FAILED, port + " is no audio output");
            }
            boolean known = ports.contains(port);
            int index = ports.indexOf(known ? port : null);
            if (index < 0) {
                throw new HostException(
                        Reason.FULL, "the levels of " + Taps.COUNT + " ports are being monitored already");
            }
            if (!known) {
                taps.open(index);
                ports.set(index, port);
            }
            try {
                wiring.connect(port, Taps.portOf(index));
            } catch (HostException e) {
                unwatch(port);
                throw e;
            }
        });
    }

    public void unwatch(String port) {
        services.control().run(() -> {
            int index = ports.indexOf(port);
            if (index < 0 || port.equals(RESERVED)) {
                throw HostException.refused("the level of " + port + " is not being monitored");
            }
            taps.close(index);
            ports.set(index, null);
        });
    }

    /** Control thread. Opens the highest free tap, out of the way of the indexes that clients count on. */
    int reserve() {
        int index = ports.lastIndexOf(null);
        if (index < 0) {
            throw new HostException(Reason.FULL, "all " + Taps.COUNT + " level meters are in use");
        }
        taps.open(index);
        ports.set(index, RESERVED);
        reserved.put(index, new Peak(0, 0));
        return index;
    }

    /** Control thread. */
    void release(int index) {
        taps.close(index);
        ports.set(index, null);
        reserved.remove(index);
    }

    float recentPeak(int index) {
        return reserved.getOrDefault(index, new Peak(0, 0)).now();
    }

    private void report() {
        float[] peaks = taps.takePeaks();
        for (int index = 0; index < peaks.length; index++) {
            Peak peak = new Peak(peaks[index], System.nanoTime());
            if (reserved.computeIfPresent(index, (unused, held) -> held.now() > peak.level() ? held : peak) == null
                    && peak.level() > 0) {
                services.events().report(new HostEvent.Level(index, peaks[index]));
            }
        }
    }
}

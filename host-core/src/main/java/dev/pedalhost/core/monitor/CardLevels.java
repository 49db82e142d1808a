package dev.pedalhost.core.monitor;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.model.event.HostEvent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The levels at the sound card's inputs and outputs. They are measured only while someone keeps asking.
 *
 * <p>JACK cannot read a playback port, so a tap is kept connected to all that the port is.
 */
public final class CardLevels {
    private static final int MAX_CHANNELS = 8;
    private static final long IDLE_MILLIS = 3000;

    /** {@code peak} is that of the last moment. */
    public record Level(Patchbay.Port port, float peak) {}

    private final HostContext context;
    private final Driver driver;
    private final Levels levels;
    private final AtomicBoolean stale = new AtomicBoolean(true);

    /** Replaced on the control thread, never changed. */
    private volatile Map<Patchbay.Port, Integer> meters = Map.of();

    private volatile long lastAsked;
    private boolean measuring;

    public CardLevels(HostContext context, Driver driver, Levels levels) {
        this.context = context;
        this.driver = driver;
        this.levels = levels;
        context.events().listen((event, requester) -> {
            if (event instanceof HostEvent.ConnectionChanged || event instanceof HostEvent.BoardChanged) {
                stale.set(true);
            }
        });
    }

    /** Any thread; it never waits. The first answer is empty. */
    public List<Level> read() {
        lastAsked = System.nanoTime();
        if (stale.getAndSet(false)) {
            context.control().later(this::follow);
        }
        return meters.entrySet().stream()
                .map(meter -> new Level(meter.getKey(), levels.recentPeak(meter.getValue())))
                .toList();
    }

    private void follow() {
        if (driver.isLost()) {
            return;
        }
        if (!measuring) {
            measuring = true;
            checkLater();
            openMeters();
        }
        Patchbay patchbay = driver.patchbay();
        meters.forEach((port, index) -> {
            String meter = PeakMeters.portOf(index);
            List<String> wanted = port.input() ? patchbay.peers(port.name()) : List.of(port.name());
            List<String> present = patchbay.peers(meter);
            present.stream()
                    .filter(source -> !wanted.contains(source))
                    .forEach(source -> patchbay.disconnect(source, meter));
            wanted.stream()
                    .filter(source -> !present.contains(source))
                    .forEach(source -> patchbay.connect(source, meter));
        });
    }

    private void openMeters() {
        Map<Patchbay.Port, Integer> opened = new LinkedHashMap<>();
        try {
            for (boolean playback : new boolean[] {false, true}) {
                driver.patchbay().cardPorts(playback).stream()
                        .limit(MAX_CHANNELS)
                        .forEach(port -> opened.put(port, levels.reserve()));
            }
        } finally {
            meters = opened;
        }
    }

    private void checkLater() {
        context.timers().after(IDLE_MILLIS, () -> context.control().later(this::stopIfIdle));
    }

    private void stopIfIdle() {
        if (System.nanoTime() - lastAsked < TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS)) {
            checkLater();
            return;
        }
        Collection<Integer> open = meters.values();
        meters = Map.of();
        measuring = false;
        stale.set(true);
        open.forEach(levels::release);
    }
}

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
 * Measures the peak levels at the sound card's inputs and outputs, but only while a client keeps asking for them.
 *
 * <p>JACK cannot read a playback port, so that port's meter is kept connected to the same sources as the port itself.
 */
public final class CardLevels {
    private static final int MAX_CHANNELS = 8;
    private static final long IDLE_MILLIS = 3000;

    /** A port of the sound card and its most recent peak level. */
    public record Level(Patchbay.Port port, float peak) {}

    private final HostContext context;
    private final Driver driver;
    private final Levels levels;
    private final AtomicBoolean stale = new AtomicBoolean(true);

    /**
     * The index of each port's peak meter. The control thread replaces the map and never modifies it, so any thread can
     * read it.
     */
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

    /**
     * Returns the current levels, and starts measuring if necessary, so the first result is empty. Any thread may call
     * it, and it never blocks.
     */
    public List<Level> read() {
        lastAsked = System.nanoTime();
        if (stale.getAndSet(false)) {
            context.control().later(this::connectMeters);
        }
        return meters.entrySet().stream()
                .map(meter -> new Level(meter.getKey(), levels.recentPeak(meter.getValue())))
                .toList();
    }

    private void connectMeters() {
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

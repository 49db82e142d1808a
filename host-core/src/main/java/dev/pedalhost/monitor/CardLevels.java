package dev.pedalhost.monitor;

import dev.pedalhost.engine.Driver;
import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.engine.Services;
import dev.pedalhost.engine.Taps;
import dev.pedalhost.event.HostEvent;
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
    private static final int MOST_CHANNELS = 8;
    private static final long IDLE_MILLIS = 3000;

    /** {@code peak} is that of the last moment. */
    public record Level(Patchbay.Port port, float peak) {}

    private final Services services;
    private final Driver driver;
    private final Levels levels;
    private final AtomicBoolean stale = new AtomicBoolean(true);

    /** Replaced on the control thread, never changed. */
    private volatile Map<Patchbay.Port, Integer> taps = Map.of();

    private volatile long lastAsked;
    private boolean measuring;

    public CardLevels(Services services, Driver driver, Levels levels) {
        this.services = services;
        this.driver = driver;
        this.levels = levels;
        services.events().listen((event, requester) -> {
            if (event instanceof HostEvent.ConnectionChanged || event instanceof HostEvent.BoardChanged) {
                stale.set(true);
            }
        });
    }

    /** Any thread; it never waits. The first answer is empty. */
    public List<Level> read() {
        lastAsked = System.nanoTime();
        if (stale.getAndSet(false)) {
            services.control().later(this::follow);
        }
        return taps.entrySet().stream()
                .map(tap -> new Level(tap.getKey(), levels.recentPeak(tap.getValue())))
                .toList();
    }

    private void follow() {
        if (driver.isLost()) {
            return;
        }
        if (!measuring) {
            measuring = true;
            checkLater();
            openTaps();
        }
        Patchbay patchbay = driver.patchbay();
        taps.forEach((port, index) -> {
            String tap = Taps.portOf(index);
            List<String> wanted = port.input() ? patchbay.peers(port.name()) : List.of(port.name());
            List<String> present = patchbay.peers(tap);
            present.stream()
                    .filter(source -> !wanted.contains(source))
                    .forEach(source -> patchbay.disconnect(source, tap));
            wanted.stream()
                    .filter(source -> !present.contains(source))
                    .forEach(source -> patchbay.connect(source, tap));
        });
    }

    private void openTaps() {
        Map<Patchbay.Port, Integer> opened = new LinkedHashMap<>();
        try {
            for (boolean playback : new boolean[] {false, true}) {
                driver.patchbay().cardPorts(playback).stream()
                        .limit(MOST_CHANNELS)
                        .forEach(port -> opened.put(port, levels.reserve()));
            }
        } finally {
            taps = opened;
        }
    }

    private void checkLater() {
        services.timers().after(IDLE_MILLIS, () -> services.control().later(this::stopIfIdle));
    }

    private void stopIfIdle() {
        if (System.nanoTime() - lastAsked < TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS)) {
            checkLater();
            return;
        }
        Collection<Integer> open = taps.values();
        taps = Map.of();
        measuring = false;
        stale.set(true);
        open.forEach(levels::release);
    }
}

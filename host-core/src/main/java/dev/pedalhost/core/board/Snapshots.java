package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Named sets of the board's control values. Any thread; it never waits for the control thread. */
public final class Snapshots {
    public static final int MAX_GLIDE_MILLIS = 600_000;

    private static final int MAX_SNAPSHOTS = 1024;

    private final HostContext context;
    private final Driver driver;
    private final Rack rack;

    /** The values by snapshot name, then by instance number, then by symbol. */
    private final Map<String, Map<Integer, Map<String, Float>>> snapshots = new LinkedHashMap<>();

    private final AtomicReference<@Nullable Glide> glide = new AtomicReference<>();
    private volatile String current = "";

    public Snapshots(HostContext context, Driver driver, Rack rack) {
        this.context = context;
        this.driver = driver;
        this.rack = rack;
        context.events().listen((event, requester) -> {
            if (event instanceof HostEvent.InstanceRemoved removed) {
                // The instance's values are dropped, because its number may soon be another plugin's.
                forget(removed.instance());
            }
        });
    }

    private synchronized void forget(int instance) {
        snapshots.values().forEach(snapshot -> snapshot.remove(instance));
        Glide running = glide.get();
        if (running != null) {
            running.forget(instance);
        }
    }

    public synchronized List<String> names() {
        return List.copyOf(snapshots.keySet());
    }

    /** Returns the name of the snapshot that was saved or loaded last, or an empty string if there is none. */
    public String current() {
        return current;
    }

    public static void checkName(String name) {
        if (name.isEmpty() || name.length() > 200 || name.chars().anyMatch(Character::isISOControl)) {
            throw HostException.refused("a snapshot's name is one line of 1 to 200 characters");
        }
    }

    /** Saves the board's control values as a snapshot, which replaces any other of that name. A control that is missing gets the value that it would have: that of the current snapshot, or else its earlier one. */
    public synchronized void save(String name) {
        Map<Integer, Map<String, Float>> snapshot = named(name);
        Map<Integer, Map<String, Float>> before = new HashMap<>(snapshots.getOrDefault(current, snapshot));
        snapshot.clear();
        for (Instance instance : rack.board()) {
            Map<String, Float> values = new LinkedHashMap<>();
            instance.controls().all().stream()
                    .filter(control -> control.isSetting() && !control.symbol().equals(Control.PRESETS))
                    .forEach(control -> values.put(control.symbol(), control.get()));
            before.getOrDefault(instance.number(), Map.of()).forEach((symbol, value) -> {
                if (instance.controls().find(symbol) == null) {
                    values.put(symbol, value);
                }
            });
            snapshot.put(instance.number(), ControlValues.of(values));
        }
        current = name;
    }

    /** Adds values to a snapshot, which is made if need be. Symbols that the plugin lacks are skipped at loading. */
    public synchronized void store(Board.SnapshotEntry part) {
        named(part.name()).merge(part.instance(), part.values(), (earlier, later) -> {
            Map<String, Float> both = new LinkedHashMap<>(earlier);
            both.putAll(later);
            return ControlValues.of(both);
        });
    }

    static void requireRoom(String name, Set<String> names) {
        if (names.size() >= MAX_SNAPSHOTS && !names.contains(name)) {
            throw new HostException(Reason.FULL, "there can be " + MAX_SNAPSHOTS + " snapshots at most");
        }
    }

    private Map<Integer, Map<String, Float>> named(String name) {
        checkName(name);
        requireRoom(name, snapshots.keySet());
        return snapshots.computeIfAbsent(name, unused -> new TreeMap<>());
    }

    public synchronized void remove(String name) {
        require(name);
        snapshots.remove(name);
        current = current.equals(name) ? "" : current;
    }

    private Map<Integer, Map<String, Float>> require(String name) {
        Map<Integer, Map<String, Float>> snapshot = snapshots.get(name);
        if (snapshot == null) {
            throw new HostException(
                    Reason.NO_SUCH_SNAPSHOT, "there is no snapshot '" + name + "'", name, snapshots.keySet());
        }
        return snapshot;
    }

    /**
     * Loads a snapshot. All values change in one cycle, or glide there over {@code millis}. A glide that is under way
     * stops where it is.
     */
    public void load(String name, int millis) {
        if (millis < 0 || millis > MAX_GLIDE_MILLIS) {
            throw new HostException(Reason.VALUE_OUT_OF_RANGE, "a glide takes 0 to " + MAX_GLIDE_MILLIS + " ms");
        }
        Glide next = new Glide(context, targetsOf(name), driver.isOffline() ? 0 : millis);
        stop(glide.getAndSet(next));
        current = name;
        next.run(Math.max(1, 500L * driver.period() / driver.sampleRate()));
        context.events().report(new HostEvent.SnapshotLoaded(name));
    }

    private synchronized Map<Control, Float> targetsOf(String name) {
        Map<Control, Float> targets = new LinkedHashMap<>();
        require(name).forEach((number, values) -> {
            Instance instance = rack.find(number);
            values.forEach((symbol, value) -> {
                Control control = instance == null ? null : instance.controls().find(symbol);
                if (control != null && control.isSetting()) {
                    targets.put(control, control.port().range().clamp(value));
                }
            });
        });
        return targets;
    }

    private static void stop(@Nullable Glide running) {
        if (running != null) {
            running.stop();
        }
    }

    /** Returns all snapshots, as a board holds them. */
    public synchronized List<Board.SnapshotEntry> entries() {
        List<Board.SnapshotEntry> parts = new ArrayList<>();
        snapshots.forEach((name, snapshot) ->
                snapshot.forEach((number, values) -> parts.add(new Board.SnapshotEntry("", name, number, values))));
        return List.copyOf(parts);
    }

    synchronized void replace(List<Board.SnapshotEntry> parts, String currentName) {
        snapshots.clear();
        parts.forEach(this::store);
        current = snapshots.containsKey(currentName) ? currentName : "";
    }

    /** Makes a snapshot the current one, without setting its values. */
    public synchronized void mark(String name) {
        require(name);
        current = name;
    }
}

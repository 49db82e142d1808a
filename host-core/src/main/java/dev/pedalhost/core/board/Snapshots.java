package dev.pedalhost.core.board;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.mapping.midi.MidiControl;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Named sets of the board's control values and properties, in an order. Any thread; it never waits for the control thread. */
public final class Snapshots {
    public static final int MAX_GLIDE_MILLIS = 600_000;

    private static final int MAX_SNAPSHOTS = 1024;

    private final HostContext context;
    private final Driver driver;
    private final Rack rack;
    private final MidiControl midi;
    private final TempoSync tempoSync;
    private final Map<String, Snapshot> snapshots = new LinkedHashMap<>();

    /** The present name of each snapshot that has another in the board's folder, by that other name. */
    private final Map<String, String> renamed = new HashMap<>();

    private final AtomicReference<@Nullable Glide> glide = new AtomicReference<>();
    private volatile String current = "";
    private volatile Consumer<String> onRemoval = name -> {};

    public Snapshots(HostContext context, Driver driver, Rack rack, MidiControl midi, TempoSync tempoSync) {
        this.midi = midi;
        this.tempoSync = tempoSync;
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
        snapshots.values().forEach(snapshot -> snapshot.forget(instance));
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
    public void save(String name) {
        save(name, false);
    }

    /** Saves a snapshot that also holds every property that can be set. Unlike the other methods, it waits for the control thread. */
    public void saveWithProperties(String name) {
        rack.board().forEach(instance -> instance.state().propertyStatuses());
        save(name, true);
    }

    private synchronized void save(String name, boolean allProperties) {
        Snapshot snapshot = named(name);
        Map<Integer, Map<String, Float>> before = new HashMap<>(snapshots.getOrDefault(current, snapshot).values);
        snapshot.values.clear();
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
            snapshot.values.put(instance.number(), ControlValues.of(values));
            snapshot.takeProperties(instance, allProperties);
        }
        current = name;
    }

    /** Adds values to a snapshot, which is made if need be. Symbols that the plugin lacks are skipped at loading. */
    public synchronized void store(Board.SnapshotEntry part) {
        named(part.name()).values.merge(part.instance(), part.values(), (earlier, later) -> {
            Map<String, Float> both = new LinkedHashMap<>(earlier);
            both.putAll(later);
            return ControlValues.of(both);
        });
    }

    /** Adds a property's value to a snapshot, which is made if need be. */
    public synchronized void store(Board.PropertyEntry property) {
        named(property.name()).put(property);
    }

    /** Returns a property's value as a snapshot holds it. Throws if the text is no value of that property. */
    public static Board.PropertyEntry entryOf(String name, Instance instance, PropertyInfo property, String text) {
        PropertyText.read(property, text);
        if (hasLineBreak(text)) {
            throw HostException.refused("a snapshot cannot hold a text with a line break");
        }
        boolean isFile = property.type() == PropertyType.PATH && !text.isEmpty() && text.indexOf(0) < 0;
        return new Board.PropertyEntry("", name, instance.number(), property.uri(), text, null)
                .withFile(isFile ? Path.of(text).toAbsolutePath() : null);
    }

    /** Returns whether a text could not be written into a board's file. */
    public static boolean hasLineBreak(String text) {
        return text.contains("\n") || text.contains("\r");
    }

    /** Sets the messages that loading a snapshot sends. */
    public synchronized void setMidi(String name, MidiMessages messages) {
        require(name).midi = messages;
    }

    static void requireRoom(String name, Set<String> names) {
        if (names.size() >= MAX_SNAPSHOTS && !names.contains(name)) {
            throw new HostException(Reason.FULL, "there can be " + MAX_SNAPSHOTS + " snapshots at most");
        }
    }

    private Snapshot named(String name) {
        checkName(name);
        requireRoom(name, snapshots.keySet());
        return snapshots.computeIfAbsent(name, unused -> new Snapshot());
    }

    public void remove(String name) {
        synchronized (this) {
            require(name);
            snapshots.remove(name);
            current = current.equals(name) ? "" : current;
        }
        onRemoval.accept(name);
    }

    /** Sets the listener that is told the name of each snapshot that is removed. */
    public void onRemoval(Consumer<String> listener) {
        onRemoval = listener;
    }

    public synchronized void rename(String name, String newName) {
        Snapshot snapshot = require(name);
        checkName(newName);
        if (!newName.equals(name) && snapshots.containsKey(newName)) {
            throw HostException.refused("there is a snapshot '" + newName + "' already");
        }
        int position = names().indexOf(name);
        snapshots.remove(name);
        insert(newName, snapshot, position);
        current = current.equals(name) ? newName : current;
        if (!renamed.containsValue(name)) {
            renamed.putIfAbsent(name, newName);
        } else {
            renamed.replaceAll((saved, present) -> present.equals(name) ? newName : present);
        }
    }

    /** Returns the present name of the snapshot that has this name in the board's folder. */
    public synchronized String presentNameOf(String saved) {
        return renamed.getOrDefault(saved, saved);
    }

    /** Returns the new names since the board was loaded or saved, by the old ones. */
    public synchronized Map<String, String> renames() {
        return Map.copyOf(renamed);
    }

    /** Takes over the renames of a board that has come back after a restart. */
    public synchronized void restoreRenames(Map<String, String> newNames) {
        renamed.putAll(newNames);
    }

    /** Returns the renames, and forgets them because the board has been saved. */
    public synchronized Map<String, String> takeRenames() {
        Map<String, String> taken = renames();
        renamed.clear();
        return taken;
    }

    /** Moves a snapshot to a position, counted from 0. */
    public synchronized void move(String name, int position) {
        Snapshot snapshot = require(name);
        if (position < 0 || position >= snapshots.size()) {
            throw new HostException(Reason.VALUE_OUT_OF_RANGE, "the positions go from 0 to " + (snapshots.size() - 1));
        }
        snapshots.remove(name);
        insert(name, snapshot, position);
    }

    private void insert(String name, Snapshot snapshot, int position) {
        List<String> later = names().subList(position, snapshots.size());
        snapshots.put(name, snapshot);
        later.forEach(each -> snapshots.put(each, requireNonNull(snapshots.remove(each))));
    }

    /** Loads the snapshot after the current one, or with -1 the one before it. The first follows the last. */
    public void step(int direction) {
        List<String> names = names();
        int index = names.indexOf(current);
        if (!names.isEmpty()) {
            load(names.get(Math.floorMod(index < 0 ? Math.min(0, direction) : index + direction, names.size())), 0);
        }
    }

    private Snapshot require(String name) {
        Snapshot snapshot = snapshots.get(name);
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
        List<Board.PropertyEntry> properties;
        synchronized (this) {
            properties = List.copyOf(require(name).properties);
            midi.send(require(name).midi);
        }
        Events.asUnrequested(() -> properties.forEach(property -> recall(name, property)));
        context.events().report(new HostEvent.SnapshotLoaded(name));
    }

    /** Sets a property unless it has that value, because loading a file again would be heard. A failure is a warning. */
    private void recall(String name, Board.PropertyEntry entry) {
        Instance instance = rack.find(entry.instance());
        PropertyInfo property = instance == null ? null : instance.info().property(entry.uri());
        if (instance == null || property == null || instance.info().has(PluginInfo.Trait.MISSING)) {
            return;
        }
        try {
            PropertyValue present = instance.state().latestValue(entry.uri());
            if (present != null && PropertyText.write(present).equals(entry.value())) {
                return;
            }
            if (entry.file() != null && !Files.exists(entry.file())) {
                throw HostException.refused("there is no file " + entry.file());
            }
            instance.state().setProperty(property, PropertyText.read(property, entry.value()));
        } catch (HostException | Refusal e) {
            context.events().warn("snapshot '" + name + "', instance " + entry.instance() + ": " + e.getMessage());
        }
    }

    private synchronized Map<Control, Float> targetsOf(String name) {
        Map<Control, Float> targets = new LinkedHashMap<>();
        require(name).values.forEach((number, values) -> {
            Instance instance = rack.find(number);
            values.forEach((symbol, value) -> {
                Control control = instance == null ? null : instance.controls().find(symbol);
                if (control != null && control.isSetting() && !tempoSync.isSynced(control)) {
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
        snapshots.forEach((name, snapshot) -> snapshot.values.forEach(
                (number, values) -> parts.add(new Board.SnapshotEntry("", name, number, values))));
        return List.copyOf(parts);
    }

    /** Returns all snapshots' properties, as a board holds them. */
    public synchronized List<Board.PropertyEntry> properties() {
        List<Board.PropertyEntry> all = new ArrayList<>();
        snapshots.forEach((name, snapshot) -> snapshot.properties.forEach(each ->
                all.add(new Board.PropertyEntry("", name, each.instance(), each.uri(), each.value(), each.file()))));
        return List.copyOf(all);
    }

    /** Returns the messages of each snapshot that sends any. */
    public synchronized Map<String, MidiMessages> midi() {
        Map<String, MidiMessages> all = new LinkedHashMap<>();
        snapshots.forEach((name, snapshot) -> all.put(name, snapshot.midi));
        all.values().removeIf(MidiMessages::isEmpty);
        return all;
    }

    /** Makes the snapshots name other files in the place of some. */
    public synchronized void relocate(Map<Path, Path> files) {
        snapshots
                .values()
                .forEach(snapshot -> snapshot.properties.replaceAll(each ->
                        each.file() == null ? each : each.withFile(files.getOrDefault(each.file(), each.file()))));
    }

    synchronized void clear() {
        snapshots.clear();
        renamed.clear();
        current = "";
    }

    /** All that the snapshots hold, at one moment. */
    public record Contents(
            List<String> names,
            List<Board.SnapshotEntry> entries,
            List<Board.PropertyEntry> properties,
            Map<String, MidiMessages> midi,
            String current) {}

    public synchronized Contents contents() {
        return new Contents(names(), entries(), properties(), midi(), current);
    }

    synchronized void replace(CheckedBoard checked) {
        clear();
        replace(new Contents(
                List.of(),
                checked.snapshots,
                checked.snapshotProperties,
                checked.board.snapshotMidi(),
                checked.board.currentSnapshot()));
    }

    public synchronized void replace(Contents contents) {
        snapshots.clear();
        contents.names.forEach(this::named);
        contents.entries.forEach(this::store);
        contents.properties.forEach(this::store);
        contents.midi.forEach((name, messages) -> {
            if (snapshots.containsKey(name)) {
                setMidi(name, messages);
            }
        });
        renamed.values().retainAll(snapshots.keySet());
        current = snapshots.containsKey(contents.current) ? contents.current : "";
    }

    /** Makes a snapshot the current one, without setting its values. */
    public synchronized void mark(String name) {
        require(name);
        current = name;
    }
}

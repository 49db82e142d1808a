package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.MidiDeviceName;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Remembers the host's connections to MIDI devices under the devices' names, whoever has made them, so that they outlast
 * a replug. Control thread only, unless a method says otherwise.
 */
final class DeviceCables {
    /** JACK cuts a port's connections just before it removes the port. One that is there this much later was not pulled. */
    private static final long REMOVAL_MILLIS = 250;

    private final BoardParts parts;
    private final Consumer<Connection> onCutElsewhere;

    /** Maps each connection, by its device's name, to the listed names that it had when it was last made. */
    private final Map<Connection, Connection> cables = new ConcurrentHashMap<>();

    /** The device's name for each port that has been connected. Those that are gone stay, for when JACK cannot be asked. */
    private final Map<String, String> deviceNames = new HashMap<>();

    /** The first spelling of each device's name, by its folded form. A board keeps its own, whatever the driver's is. */
    private final Map<String, String> spellings = new HashMap<>();

    private final Set<String> hardware = new HashSet<>();

    /** The devices whose absence has been logged. */
    private final Set<String> missed = new HashSet<>();

    /** {@code onCutElsewhere} is told of each connection that another program has cut, by its device's name. */
    DeviceCables(BoardParts parts, Consumer<Connection> onCutElsewhere) {
        this.parts = parts;
        this.onCutElsewhere = onCutElsewhere;
        parts.context().events().listen((event, requester) -> {
            if (event instanceof HostEvent.ConnectionChanged change) {
                follow(new Connection(change.source(), change.destination()), change.connected());
            }
        });
    }

    /** Acts on JACK's notification. Any thread. */
    private void follow(Connection listed, boolean made) {
        if (!leadsOutside(listed)) {
            return;
        }
        ControlThread control = parts.context().control();
        if (made) {
            control.later(() -> noteIfStillThere(listed));
        } else {
            parts.context().timers().after(REMOVAL_MILLIS, () -> control.later(() -> reviewCut(listed)));
        }
    }

    private static boolean leadsOutside(Connection connection) {
        return PortNames.concernsHost(connection.source(), connection.destination())
                && !(Engine.isOfInstance(connection.source()) && Engine.isOfInstance(connection.destination()));
    }

    /** A notification can be older than a command that has cut the connection, so JACK is asked. */
    private void noteIfStillThere(Connection listed) {
        if (!learnNames(listed).equals(listed) && !isAutomatic(listed) && exists(listed)) {
            note(listed);
        }
    }

    /** Remembers an existing connection if it leads to a device. Returns it under the device's name, or as it is. */
    Connection note(Connection listed) {
        if (!leadsOutside(listed)) {
            return listed;
        }
        Connection named = learnNames(listed);
        if (!named.equals(listed) && !isAutomatic(listed)) {
            cables.put(named, listed);
            missed.remove(named.source());
            missed.remove(named.destination());
        }
        return named;
    }

    private Connection learnNames(Connection listed) {
        learnName(listed.source());
        learnName(listed.destination());
        return byDevice(listed);
    }

    private void learnName(String name) {
        Patchbay patchbay = parts.driver().patchbay();
        Patchbay.Port port = patchbay.find(name, false);
        if (port == null || port.type() != PortType.MIDI || Engine.isOfInstance(name)) {
            return;
        }
        if (port.physical()) {
            hardware.add(name);
        }
        String device = patchbay.deviceNameOf(name);
        if (device != null) {
            deviceNames.put(name, spellingOf(device));
        }
    }

    /** Notes how a connection spells the names of devices. */
    void learnSpellings(Connection connection) {
        Stream.of(connection.source(), connection.destination())
                .filter(port -> MidiDeviceName.deviceOf(port) != null)
                .forEach(this::spellingOf);
    }

    private String spellingOf(String device) {
        return spellings.computeIfAbsent(MidiDeviceName.fold(device), folded -> device);
    }

    private Connection byDevice(Connection listed) {
        return new Connection(
                deviceNames.getOrDefault(listed.source(), listed.source()),
                deviceNames.getOrDefault(listed.destination(), listed.destination()));
    }

    /** Returns whether a connection is one that the host makes by itself, from MIDI hardware to an input for all of it. */
    boolean isAutomatic(Connection listed) {
        String source = listed.source();
        return (hardware.contains(source) || source.equals(Patchbay.MERGED_MIDI))
                && takesAllHardware(listed.destination());
    }

    private boolean takesAllHardware(String input) {
        Instance instance = parts.rack().find(PortNames.instanceOf(input));
        PortInfo port = instance == null ? null : PortNames.find(instance.info(), input);
        return input.equals(Patchbay.MIDI_IN) || (port != null && port.is(PortInfo.Hint.RAW_MIDI_CLOCK));
    }

    private boolean exists(Connection listed) {
        return parts.driver().patchbay().peers(listed.source()).contains(listed.destination());
    }

    /** Finds out why JACK has cut a connection: its device was pulled, or somebody wanted it cut. */
    private void reviewCut(Connection listed) {
        Connection named = byDevice(listed);
        if (!listed.equals(cables.get(named))
                || exists(listed)
                || parts.driver().isLost()) {
            return;
        }
        Connections connections = parts.connections();
        if (connections.isAvailable(listed.source()) && connections.isAvailable(listed.destination())) {
            cables.remove(named);
            onCutElsewhere.accept(named);
            return;
        }
        for (String port : List.of(named.source(), named.destination())) {
            if (!connections.isAvailable(port) && missed.add(port)) {
                parts.context()
                        .events()
                        .warn(MidiDeviceName.describeAbsence(port) + "; it is connected again when it is back");
            }
        }
    }

    /** Returns the connections under their devices' names, whether or not those are plugged in. */
    Set<Connection> all() {
        return Set.copyOf(cables.keySet());
    }

    /** Returns whether there are no connections to remember. Any thread. */
    boolean isEmpty() {
        return cables.isEmpty();
    }

    void forget(Predicate<Connection> which) {
        cables.keySet().removeIf(which);
    }
}

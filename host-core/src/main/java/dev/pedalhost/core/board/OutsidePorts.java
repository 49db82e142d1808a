package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps the board connected to outside ports that come and go, such as a controller's. Control thread only. */
final class OutsidePorts implements Connections.Keeper {

    private final BoardParts parts;
    private final DeviceCables devices;

    /** The loaded board's connections to outside ports. One to a device gets the device's name once it is made. */
    private final Set<Connection> wanted = new LinkedHashSet<>();

    private final List<Board.CvEntry> cv = new ArrayList<>();
    private final Set<String> appeared = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean checkDue = new AtomicBoolean();
    private volatile boolean waiting;

    OutsidePorts(BoardParts parts) {
        this.parts = parts;
        devices = new DeviceCables(parts, wanted::remove);
        parts.connections().setKeeper(this);
        parts.context().kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void portAdded(String port, boolean midiHardware) {
                if ((waiting || !devices.isEmpty()) && appeared.add(port) && checkDue.compareAndSet(false, true)) {
                    parts.context().control().later(OutsidePorts.this::connectAppeared);
                }
            }

            @Override
            public void messagesDropped() {
                parts.context().control().later(() -> parts.connections().all().forEach(devices::note));
            }
        });
        parts.context().events().listen((event, requester) -> {
            if (event instanceof HostEvent.InstanceRemoved removed) {
                forgetConnectionsOf(removed.instance());
                cv.removeIf(each -> each.instance() == removed.instance());
            } else if (event instanceof HostEvent.InstanceActivated change && !change.active()) {
                forgetConnectionsOf(change.instance());
            }
        });
    }

    private void forgetConnectionsOf(int instance) {
        forgetAll(each -> PortNames.instanceOf(each.source()) == instance
                || PortNames.instanceOf(each.destination()) == instance);
    }

    private void forgetAll(Predicate<Connection> which) {
        wanted.removeIf(which);
        devices.forget(which);
    }

    @Override
    public void forget(Connection cut) {
        forgetAll(each -> each.equals(cut) || means(each, cut));
    }

    /** Returns whether a connection leads to the listed ports. An instance's port has one name, which spares most looking up. */
    private boolean means(Connection connection, Connection listed) {
        return mayMean(connection.source(), listed.source())
                && mayMean(connection.destination(), listed.destination())
                && parts.connections().listed(connection).equals(listed);
    }

    private static boolean mayMean(String name, String listed) {
        return !Engine.isOfInstance(name) || name.equals(listed);
    }

    /** Makes the connections of the ports that have appeared. A board may use an alias, and JACK's names may have a prefix. */
    private void connectAppeared() {
        checkDue.set(false);
        Set<String> jackNames = Set.copyOf(appeared);
        appeared.removeAll(jackNames);
        connect(name -> {
            Patchbay.Port port =
                    PortNames.isOnBoard(name) ? null : parts.driver().patchbay().find(name, false);
            return port != null && jackNames.stream().anyMatch(added -> added.endsWith(port.name()));
        });
    }

    /** Makes a board's connections and CV mappings, as far as their ports are there, and waits for the rest. */
    void adopt(List<Connection> connections, List<Board.CvEntry> mappings) {
        assert ControlThread.isCurrent();
        forgetBoard();
        devices.forget(OutsidePorts::isFromThru);
        wanted.addAll(connections);
        connections.forEach(devices::learnSpellings);
        cv.addAll(mappings);
        waiting = true;
        connect(port -> true);
        wanted.removeIf(connection ->
                PortNames.isOnBoard(connection.source()) && PortNames.isOnBoard(connection.destination()));
    }

    /**
     * Cuts the connections that carry sound or notes past the plugins, unless they are among {@code staying}. A board saves
     * them, so they must not outlive it. Those of controllers, recorders and tools stay, since they serve every board.
     */
    void cutLeftOvers(List<Connection> staying) {
        Set<Connection> present = staying.stream()
                .filter(each -> !PortNames.isOnBoard(each.source()) && !PortNames.isOnBoard(each.destination()))
                .map(parts.connections()::listed)
                .collect(Collectors.toSet());
        parts.connections()
                .cutNumbered(
                        "system:capture_",
                        each -> PortNames.isDirect(each.source(), each.destination()) && !present.contains(each));
        cutPassing(each -> !present.contains(each));
    }

    /** Cuts the connections past the plugins that the loaded board has made, and waits for its ports no more. */
    void cutOwn() {
        Set<Connection> own = wanted.stream().map(parts.connections()::listed).collect(Collectors.toSet());
        devices.forget(each -> isFromThru(each) && wanted.contains(each));
        forgetBoard();
        if (!own.isEmpty()) {
            cutPassing(own::contains);
        }
    }

    /** Returns whether a connection carries notes past the plugins, and so ends with its board. */
    private static boolean isFromThru(Connection connection) {
        return connection.source().equals(Patchbay.MIDI_THRU);
    }

    /** Cuts those connections that {@code which} accepts, of the ports through which other programs are heard directly. */
    private void cutPassing(Predicate<Connection> which) {
        Predicate<Connection> passing = each -> !Engine.isOfInstance(each.source())
                && !Engine.isOfInstance(each.destination())
                && !PeakMeters.isMeter(each.destination())
                && which.test(each);
        parts.connections().cutNumbered("mod-monitor:in_", passing);
        parts.connections().cutAt(Patchbay.MIDI_THRU, passing);
    }

    private void connect(Predicate<String> concerned) {
        for (Connection connection : kept()) {
            if ((concerned.test(connection.source()) || concerned.test(connection.destination()))
                    && hasBothPorts(connection)) {
                warnOnFailure(() -> parts.connections().connect(connection.source(), connection.destination()));
            }
        }
        for (Board.CvEntry each : List.copyOf(cv)) {
            if (parts.connections().isAvailable(each.source())) {
                cv.remove(each);
                warnOnFailure(() -> parts.cv()
                        .map(
                                parts.rack().get(each.instance()),
                                each.symbol(),
                                each.source(),
                                each.min(),
                                each.max(),
                                each.polarity()));
            }
        }
    }

    @Override
    public void made(Connection connection) {
        if (PortNames.isOnBoard(connection.source()) && PortNames.isOnBoard(connection.destination())) {
            return;
        }
        devices.learnSpellings(connection);
        Connection listed = parts.connections().listed(connection);
        Connection named = devices.note(listed);
        if (!named.equals(listed) && wanted.removeIf(each -> means(each, listed)) && !devices.isAutomatic(listed)) {
            wanted.add(named);
        }
    }

    /** Returns the connections that are to be made whenever their ports appear. */
    private Set<Connection> kept() {
        Set<Connection> all = new LinkedHashSet<>(wanted);
        all.addAll(devices.all());
        return all;
    }

    /** Returns the connections that exist and that the user made, with MIDI devices under their names. */
    List<Connection> present() {
        List<Connection> present = new ArrayList<>();
        for (Connection listed : parts.connections().all()) {
            Connection named = devices.note(listed);
            if (!devices.isAutomatic(listed)) {
                present.add(named);
            }
        }
        return present;
    }

    private void warnOnFailure(Runnable job) {
        try {
            job.run();
        } catch (HostException e) {
            parts.context().events().warn(e.explanation());
        }
    }

    private boolean hasBothPorts(Connection connection) {
        return parts.connections().isAvailable(connection.source())
                && parts.connections().isAvailable(connection.destination());
    }

    /** Returns the connections that cannot be made at present. They are still part of the board. */
    @Override
    public List<Connection> awaited() {
        return kept().stream().filter(connection -> !hasBothPorts(connection)).toList();
    }

    List<Board.CvEntry> awaitedCv() {
        return List.copyOf(cv);
    }

    /** Returns the names of the ports that the board is waiting for. */
    Set<String> absent() {
        return Stream.concat(
                        kept().stream().flatMap(connection -> Stream.of(connection.source(), connection.destination())),
                        cv.stream().map(Board.CvEntry::source))
                .filter(port -> !parts.connections().isAvailable(port))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private void forgetBoard() {
        wanted.clear();
        cv.clear();
        waiting = false;
    }
}

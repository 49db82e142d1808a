package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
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
import org.jspecify.annotations.Nullable;

/** Keeps the board connected to outside ports that come and go, such as a controller's. Control thread only. */
final class OutsidePorts {

    private final BoardParts parts;
    private final Set<Connection> wanted = new LinkedHashSet<>();
    private final List<Board.CvEntry> cv = new ArrayList<>();
    private final AtomicBoolean checkDue = new AtomicBoolean();
    private volatile boolean waiting;

    OutsidePorts(BoardParts parts) {
        this.parts = parts;
        parts.connections().onCut(wanted::remove);
        Set<String> appeared = ConcurrentHashMap.newKeySet();
        parts.context().kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void portAdded(String port, boolean midiHardware) {
                if (waiting && appeared.add(port) && checkDue.compareAndSet(false, true)) {
                    parts.context().control().later(() -> {
                        checkDue.set(false);
                        Set<String> names = Set.copyOf(appeared);
                        appeared.removeAll(names);
                        connect(name -> names.stream().anyMatch(added -> isSame(added, name)));
                    });
                }
            }
        });
        parts.context().events().listen((event, requester) -> {
            if (event instanceof HostEvent.InstanceRemoved removed && waiting) {
                wanted.removeIf(connection -> PortNames.instanceOf(connection.source()) == removed.instance()
                        || PortNames.instanceOf(connection.destination()) == removed.instance());
                cv.removeIf(each -> each.instance() == removed.instance());
            }
        });
    }

    /**
     * Returns whether JACK's name and a board's name mean the same port. A board may use an alias, and the host's own
     * ports have other names in JACK.
     */
    private boolean isSame(String jackName, String name) {
        Patchbay.Port port = PortNames.isOnBoard(name) ? null : find(name);
        return port != null && jackName.endsWith(port.name());
    }

    private Patchbay.@Nullable Port find(String name) {
        return parts.driver().patchbay().find(name, true);
    }

    /** Makes a board's connections and CV mappings, as far as their ports are there, and waits for the rest. */
    void adopt(List<Connection> connections, List<Board.CvEntry> mappings) {
        assert ControlThread.isCurrent();
        forget();
        wanted.addAll(connections);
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
                .map(each -> new Connection(listedName(each.source()), listedName(each.destination())))
                .collect(Collectors.toSet());
        parts.connections()
                .cutNumbered(
                        "system:capture_",
                        each -> PortNames.isDirect(each.source(), each.destination()) && !present.contains(each));
        cutPassing(each -> !present.contains(each));
    }

    /** Cuts the connections past the plugins that the loaded board has made, and waits for its ports no more. */
    void cutOwn() {
        Set<Connection> own = wanted.stream()
                .map(each -> new Connection(listedName(each.source()), listedName(each.destination())))
                .collect(Collectors.toSet());
        forget();
        if (!own.isEmpty()) {
            cutPassing(own::contains);
        }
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

    private String listedName(String name) {
        Patchbay.Port port = parts.driver().patchbay().find(name, false);
        return port == null ? name : port.name();
    }

    private void connect(Predicate<String> concerned) {
        for (Connection connection : List.copyOf(wanted)) {
            if ((concerned.test(connection.source()) || concerned.test(connection.destination()))
                    && hasBothPorts(connection)) {
                warnOnFailure(() -> parts.connections().connect(connection.source(), connection.destination()));
            }
        }
        for (Board.CvEntry each : List.copyOf(cv)) {
            if (find(each.source()) != null) {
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

    private void warnOnFailure(Runnable job) {
        try {
            job.run();
        } catch (HostException e) {
            parts.context().events().warn(e.explanation());
        }
    }

    private boolean hasBothPorts(Connection connection) {
        return find(connection.source()) != null && find(connection.destination()) != null;
    }

    /** Returns the connections that cannot be made at present. They are still part of the board. */
    List<Connection> awaitedConnections() {
        return wanted.stream().filter(connection -> !hasBothPorts(connection)).toList();
    }

    List<Board.CvEntry> awaitedCv() {
        return List.copyOf(cv);
    }

    /** Returns the names of the ports that the board is waiting for. */
    Set<String> absent() {
        return Stream.concat(
                        wanted.stream().flatMap(connection -> Stream.of(connection.source(), connection.destination())),
                        cv.stream().map(Board.CvEntry::source))
                .filter(port -> find(port) == null)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private void forget() {
        wanted.clear();
        cv.clear();
        waiting = false;
    }
}

package dev.pedalhost.core.rack.routing;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.MidiDeviceName;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Patchbay.Port;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/** Connects and disconnects ports, and throws with the cause when that fails. Any thread may use it. */
public final class Connections {

    /** Keeps connections while one of their ports is absent. It is called on the control thread. */
    public interface Keeper {
        /** Returns the connections that wait for a port. */
        default List<Connection> awaited() {
            return List.of();
        }

        /** Hears of a connection that has been made on request. Its names may be aliases. */
        default void made(Connection connection) {}

        /** Forgets a connection that is being cut on request. It is an awaited one, or has the listed names. */
        default void forget(Connection connection) {}
    }

    /** Returns the connection between a port and a peer, with the output first. */
    private static Connection between(Port port, String peer) {
        return port.input() ? new Connection(peer, port.name()) : new Connection(port.name(), peer);
    }

    private final ControlThread control;
    private final Driver driver;
    private final Patchbay patchbay;
    private final KnownConnections known = new KnownConnections();
    private final Events events;
    private volatile Keeper keeper = new Keeper() {};

    public Connections(HostContext context, Driver driver) {
        this.control = context.control();
        this.events = context.events();
        this.driver = driver;
        this.patchbay = driver.patchbay();
        context.events().listen((event, requester) -> known.on(event));
    }

    public List<Port> ports() {
        return control.call(() -> patchbay.ports().stream()
                .filter(port -> !Engine.isOnStandby(port.name()))
                .toList());
    }

    /** Returns the names of the sound card's playback ports, in order. */
    public List<String> playbackPorts() {
        return control.call(
                () -> patchbay.cardPorts(true).stream().map(Port::name).toList());
    }

    public List<Connection> all() {
        return control.call(() -> driver.isLost()
                ? known.all()
                : ports().stream()
                        .filter(port -> !port.input())
                        .flatMap(port ->
                                patchbay.peers(port.name()).stream().map(peer -> new Connection(port.name(), peer)))
                        .filter(connection -> !Engine.isOnStandby(connection.destination()))
                        .toList());
    }

    public void setKeeper(Keeper keeper) {
        this.keeper = keeper;
    }

    /** Connects two ports, which may be given in either order. */
    public void connect(String first, String second) {
        control.run(() -> {
            driver.requireServer();
            if (patchbay.connectQuickly(first, second)) {
                noteMade(new Connection(first, second));
                return;
            }
            Port a = require(first, true, Reason.CONNECT_FAILED);
            Port b = require(second, true, Reason.CONNECT_FAILED);
            check(a, b);
            if (!make(between(a, b.name()))) {
                throw cannotConnect(first, second, "one of them belongs to an inactive instance or client");
            }
        });
    }

    private boolean make(Connection connection) {
        boolean made = patchbay.connect(connection.source(), connection.destination());
        if (made) {
            noteMade(connection);
        }
        return made;
    }

    private void noteMade(Connection connection) {
        known.made(connection);
        keeper.made(connection);
    }

    /** Throws unless one port is an output and the other an input of the same kind. */
    public static void check(Port a, Port b) {
        if (a.input() == b.input()) {
            throw cannotConnect(a.name(), b.name(), "both are " + (a.input() ? "inputs" : "outputs"));
        }
        if ((a.type() == PortType.MIDI) != (b.type() == PortType.MIDI)) {
            throw cannotConnect(a.name(), b.name(), "only one of them is a MIDI port");
        }
    }

    private static HostException cannotConnect(String first, String second, String cause) {
        return new HostException(Reason.CONNECT_FAILED, "cannot connect " + first + " and " + second + ": " + cause);
    }

    /**
     * Connects {@code other} to every port that {@code model} is connected to. As in mod-host, a connection that cannot
     * be made is skipped silently.
     */
    public void connectMatching(String model, String other) {
        control.run(() -> {
            Port port = require(model, false, Reason.CONNECT_FAILED);
            Port target = patchbay.find(other, true);
            if (target != null) {
                playingPeers(port).forEach(peer -> make(between(target, peer)));
            }
        });
    }

    /** Disconnects two ports, which may be given in either order, or stops waiting to connect them. */
    public void disconnect(String first, String second) {
        control.run(() -> {
            if (cutAwaited(first, second)) {
                return;
            }
            Port a = require(first, false, Reason.DISCONNECT_FAILED);
            if (!cut(a, require(second, false, Reason.DISCONNECT_FAILED).name())) {
                throw new HostException(Reason.DISCONNECT_FAILED, first + " and " + second + " are not connected");
            }
        });
    }

    /**
     * Disconnects two ports as {@link #disconnect} does, but throws {@link Reason#CONNECT_FAILED} if one is missing or
     * has no connection at all.
     */
    public void disconnectSafely(String first, String second) {
        control.run(() -> {
            if (cutAwaited(first, second)) {
                return;
            }
            for (String name : List.of(first, second)) {
                if (patchbay.peers(require(name, false, Reason.CONNECT_FAILED).name())
                        .isEmpty()) {
                    throw new HostException(Reason.CONNECT_FAILED, name + " has no connection");
                }
            }
            disconnect(first, second);
        });
    }

    public void disconnectAll(String name) {
        control.run(() -> {
            if (cutAwaited(each -> means(name, each.source()) || means(name, each.destination()))
                    && patchbay.find(name, false) == null) {
                return;
            }
            Port port = require(name, false, Reason.DISCONNECT_FAILED);
            playingPeers(port).forEach(peer -> cut(port, peer));
        });
    }

    private boolean cutAwaited(String first, String second) {
        return cutAwaited(each -> (means(first, each.source()) && means(second, each.destination()))
                || (means(second, each.source()) && means(first, each.destination())));
    }

    /** Gives up the awaited connections that {@code which} accepts. Returns false if there are none. */
    private boolean cutAwaited(Predicate<Connection> which) {
        driver.requireServer();
        List<Connection> awaited = keeper.awaited().stream().filter(which).toList();
        for (Connection each : awaited) {
            keeper.forget(each);
            events.changed(new HostEvent.ConnectionChanged(each.source(), each.destination(), false));
        }
        return !awaited.isEmpty();
    }

    private boolean means(String name, String port) {
        return MidiDeviceName.areAlike(listedName(name), listedName(port));
    }

    /** Returns the name under which a port is listed, or the given one if it is absent. Control thread only. */
    public String listedName(String name) {
        Port port = patchbay.find(name, false);
        return port == null ? name : port.name();
    }

    /** Returns a connection under the names that its ports are listed by, as far as they are there. Control thread only. */
    public Connection listed(Connection connection) {
        return new Connection(listedName(connection.source()), listedName(connection.destination()));
    }

    /** Returns whether a port is there, or is one that the host makes when it is needed. Control thread only. */
    public boolean isAvailable(String name) {
        boolean onDemand = name.equals(Patchbay.MIDI_OUT) || name.equals(Patchbay.MIDI_THRU);
        return onDemand ? !driver.isLost() : patchbay.find(name, false) != null;
    }

    /** Cuts those connections that {@code which} accepts, of the ports whose names are {@code stem} and 1, 2 and so on. */
    public void cutNumbered(String stem, Predicate<Connection> which) {
        int channel = 1;
        while (cutAt(stem + channel, which)) {
            channel++;
        }
    }

    /** Cuts those connections of a port that {@code which} accepts. Returns false if there is no such port. */
    public boolean cutAt(String name, Predicate<Connection> which) {
        return control.call(() -> {
            Port port = patchbay.find(name, false);
            if (port != null) {
                playingPeers(port).stream()
                        .filter(peer -> which.test(between(port, peer)))
                        .forEach(peer -> cut(port, peer));
            }
            return port != null;
        });
    }

    private List<String> playingPeers(Port port) {
        return patchbay.peers(port.name()).stream()
                .filter(peer -> !Engine.isOnStandby(peer))
                .toList();
    }

    private boolean cut(Port port, String peer) {
        Connection connection = between(port, peer);
        keeper.forget(connection);
        known.cut(connection);
        return patchbay.disconnect(connection.source(), connection.destination());
    }

    /** Finds a port, or throws for the given reason. {@code toUse} is as in {@link Patchbay#find}. */
    public Port require(String name, boolean toUse, Reason otherwise) {
        assert ControlThread.isCurrent();
        driver.requireServer();
        Port port = patchbay.find(name, toUse);
        if (port == null && MidiDeviceName.deviceOf(name) != null) {
            throw new HostException(
                    otherwise,
                    "there is no port " + name + ": " + MidiDeviceName.describeAbsence(name),
                    name,
                    patchbay.ports().stream()
                            .map(each -> patchbay.deviceNameOf(each.name()))
                            .filter(Objects::nonNull)
                            .toList());
        }
        if (port == null) {
            throw new HostException(
                    otherwise,
                    "there is no port " + name,
                    name,
                    patchbay.ports().stream().map(Port::name).toList());
        }
        return port;
    }
}

package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.GlobalKeys;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import dev.pedalhost.protocol.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A board whose plugins are started and set, and whose lines are all checked, but which is not heard yet. Control
 * thread only.
 */
public final class PreparedBoard {
    final Board board;
    final String name;
    final Standby standby;
    final Map<Integer, Instance> instances = new LinkedHashMap<>();

    /** The board's connections, each from output to input as far as its ports are known. */
    final List<Connection> connections = new ArrayList<>();

    private final BoardParts parts;
    private final Set<Integer> inactive = new HashSet<>();

    PreparedBoard(BoardParts parts, Board board, String name) {
        assert ControlThread.isCurrent();
        this.parts = parts;
        this.board = board;
        this.name = name;
        standby = parts.driver().engine().newStandby();
    }

    /** Runs a step, and puts its place in front of any failure. */
    private static void at(String place, Runnable step) {
        try {
            step.run();
        } catch (HostException e) {
            throw e.at(place);
        } catch (Refusal e) {
            throw e.at(place);
        }
    }

    /** Starts one of the board's plugins, and applies its settings. */
    void start(Board.PluginEntry plugin) {
        int number = plugin.number();
        at(plugin.place(), () -> {
            if (number >= Rack.FIRST_TOOL) {
                throw new HostException(
                        Reason.INSTANCE_OUT_OF_RANGE, "a board's instances go from 0 to " + (Rack.FIRST_TOOL - 1));
            }
            instances.put(
                    number,
                    parts.rack()
                            .start(
                                    plugin.uri(),
                                    number,
                                    plugin.displayName(),
                                    user -> standby.reserveSlot(number, plugin.displayName(), plugin.active(), user)));
        });
        if (!plugin.active()) {
            inactive.add(number);
        }
        Instance instance = instance(number);
        if (instance.info().has(PluginInfo.Trait.CONFIGURATION)) {
            at(plugin.place(), () -> GlobalKeys.inherit(instance, instances.values()));
        }
        plugin.settings()
                .forEach(setting -> at(setting.place(), () -> setting.edit().accept(instance, instances.values())));
        at(plugin.place(), instance::prime);
    }

    boolean isActive(Instance instance) {
        return !inactive.contains(instance.number());
    }

    /** Checks the rest of the board against its plugins, once those are all started. */
    void check() {
        board.connections().forEach(entry -> at(entry.place(), () -> connections.add(orient(entry))));
        board.mappings().forEach(entry -> at(entry.place(), () -> control(entry.instance(), entry.symbol())));
        for (Board.CvEntry cv : board.cv()) {
            at(cv.place(), () -> {
                instance(cv.instance()).controls().get(cv.symbol());
                Patchbay.Port source = port(cv.source());
                if (inactive.contains(cv.instance())
                        || (source != null && (source.input() || source.type() == PortType.MIDI))) {
                    throw new HostException(
                            Reason.VALUE_OUT_OF_RANGE, "CV goes from a CV or audio output to an active instance");
                }
            });
        }
        board.snapshots().forEach(entry -> at(entry.place(), () -> instance(entry.instance())));
    }

    /** Lets the engine make the connections that it can make while the board waits. */
    void connectAhead() {
        connections.forEach(standby::addConnection);
    }

    private Connection orient(Board.ConnectionEntry entry) {
        if (!PortNames.concernsHost(entry.source(), entry.destination())) {
            throw HostException.refused(
                    "a board cannot connect other programs to one another, nor the master output to itself");
        }
        if (PortNames.isOfTool(entry.source(), entry.destination())) {
            throw HostException.refused("a board can connect a tool to its own plugins only");
        }
        Patchbay.Port a = port(entry.source());
        Patchbay.Port b = port(entry.destination());
        if (a != null && b != null) {
            Connections.check(a, b);
        }
        boolean backwards = a != null ? a.input() : b != null && !b.input();
        if (a != null
                && b != null
                && (PortNames.isDirect(a.name(), b.name()) || PortNames.isDirect(b.name(), a.name()))) {
            // A direct connection gets the names under which it will be listed, and not their aliases.
            return new Connection((backwards ? b : a).name(), (backwards ? a : b).name());
        }
        return backwards
                ? new Connection(entry.destination(), entry.source())
                : new Connection(entry.source(), entry.destination());
    }

    /**
     * Finds a port of this board or an outside port. Returns null for an outside port that is absent, and throws for a
     * missing port of the board.
     */
    private Patchbay.@Nullable Port port(String port) {
        if (!PortNames.isOnBoard(port)) {
            return parts.driver().patchbay().find(port, false);
        }
        Instance instance = instance(PortNames.instanceOf(port));
        PortInfo info = PortNames.find(instance.info(), port);
        if (info == null) {
            List<String> known = instance.info().streams().stream()
                    .map(stream -> Engine.portOf(instance.number(), stream.symbol()))
                    .toList();
            throw new HostException(Reason.CONNECT_FAILED, "there is no port " + port, port, known);
        }
        if (!isActive(instance)) {
            throw new HostException(Reason.CONNECT_FAILED, port + " belongs to an inactive instance");
        }
        return new Patchbay.Port(port, info.type(), info.input(), false);
    }

    Control control(int number, String symbol) {
        return number == Rack.TRANSPORT
                ? parts.rack().control(number, symbol)
                : instance(number).controls().get(symbol);
    }

    Instance instance(int number) {
        Instance instance = instances.get(number);
        if (instance == null) {
            throw Rack.missing(number, "the board has no instance " + number);
        }
        return instance;
    }
}

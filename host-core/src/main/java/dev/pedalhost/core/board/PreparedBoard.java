package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.GlobalKeys;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A board whose plugins are started and set, and all of whose lines have been checked, but which is not heard yet. */
public final class PreparedBoard {
    final Board board;
    final String name;
    final Map<Integer, Instance> instances = new LinkedHashMap<>();

    /** From output to input, as far as that is known. */
    final List<Connections.Connection> connections = new ArrayList<>();

    final @Nullable Standby stage;

    private final Boards.Parts parts;
    private final Set<Integer> inactive = new HashSet<>();

    /** Control thread. */
    PreparedBoard(Boards.Parts parts, Board board, String name) {
        this.parts = parts;
        this.board = board;
        this.name = name;
        stage = parts.driver().engine().stage();
    }

    static void at(String place, Runnable step) {
        try {
            step.run();
        } catch (HostException e) {
            throw e.at(place);
        }
    }

    /** Control thread. */
    void start(Board.Unit unit) {
        at(unit.place(), () -> {
            if (unit.number() >= Rack.FIRST_TOOL) {
                throw new HostException(
                        Reason.INSTANCE_OUT_OF_RANGE, "a board's instances go from 0 to " + (Rack.FIRST_TOOL - 1));
            }
            Supplier<@Nullable EngineSlot> slot =
                    () -> stage == null ? null : stage.slot(unit.number(), unit.displayName(), unit.active());
            instances.put(unit.number(), parts.rack().start(unit.uri(), unit.number(), unit.displayName(), slot));
        });
        if (!unit.active()) {
            inactive.add(unit.number());
        }
        Instance instance = instance(unit.number());
        if (instance.info().has(PluginInfo.Trait.CONFIGURATION)) {
            at(unit.place(), () -> GlobalKeys.inherit(instance, instances.values()));
        }
        unit.settings().forEach(setting -> at(setting.place(), () -> apply(instance, setting)));
        at(unit.place(), instance::prime);
    }

    boolean isActive(Instance instance) {
        return !inactive.contains(instance.number());
    }

    private void apply(Instance instance, Board.Setting setting) {
        if (setting instanceof Board.Setting.Value value) {
            Control control = value.required()
                    ? instance.controls().get(value.symbol())
                    : instance.controls().find(value.symbol());
            if (control != null && control.isSetting()) {
                control.set(value.value());
            }
        } else if (setting instanceof Board.Setting.Bypassing bypassing) {
            instance.controls().setBypassMode(bypassing.mode());
        } else if (setting instanceof Board.Setting.Property property) {
            PropertyInfo info = instance.state().property(property.uri());
            instance.state().setProperty(info, property.value().apply(info));
        } else if (setting instanceof Board.Setting.Configured entry) {
            GlobalKeys.configure(instance, instances.values(), entry.key(), entry.value());
        } else if (setting instanceof Board.Setting.Preset preset) {
            instance.state().loadPreset(preset.uri());
        } else if (setting instanceof Board.Setting.State state) {
            instance.state().load(StateFiles.folderOf(state.root(), instance.number()));
        } else if (setting instanceof Board.Setting.Monitored output) {
            instance.outputs().monitor(output.symbol(), true);
        }
    }

    /** Control thread, once all its plugins are started. */
    void check() {
        board.links().forEach(link -> at(link.place(), () -> connections.add(orient(link))));
        board.midi().forEach(midi -> at(midi.place(), () -> control(midi.instance(), midi.symbol())));
        board.modes().forEach(mode -> at(mode.place(), () -> control(mode.instance(), mode.symbol())));
        for (Board.Cv cv : board.cv()) {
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
        board.snapshots().forEach(stored -> at(stored.place(), () -> instance(stored.instance())));
    }

    /** Control thread. Makes the connections that an engine can make while the board waits. */
    void connectAhead() {
        if (stage != null) {
            connections.forEach(connection -> stage.connect(connection.source(), connection.destination()));
        }
    }

    private Connections.Connection orient(Board.Link link) {
        if (!PortNames.concernsHost(link.source(), link.destination())) {
            throw HostException.refused(
                    "a board cannot connect other programs to one another, nor the master output to itself");
        }
        if (PortNames.isOfTool(link.source(), link.destination())) {
            throw HostException.refused("a board can connect a tool to its own plugins only");
        }
        Patchbay.Port a = port(link.source());
        Patchbay.Port b = port(link.destination());
        if (a != null && b != null) {
            Connections.check(a, b);
        }
        boolean backwards = a != null ? a.input() : b != null && !b.input();
        if (a != null
                && b != null
                && (PortNames.isDirect(a.name(), b.name()) || PortNames.isDirect(b.name(), a.name()))) {
            return new Connections.Connection(
                    (backwards ? b : a).name(), (backwards ? a : b).name()); // as it will be listed
        }
        return backwards
                ? new Connections.Connection(link.destination(), link.source())
                : new Connections.Connection(link.source(), link.destination());
    }

    /** Null for an outside port that is not there. */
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

    private Instance instance(int number) {
        Instance instance = instances.get(number);
        if (instance == null) {
            throw new HostException(Reason.NO_SUCH_INSTANCE, "the board has no instance " + number);
        }
        return instance;
    }
}

package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Controls;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A board that has been compared with the installed plugins, and divided into what can be played and what is kept. No
 * plugin is started for this. Control thread only.
 */
final class CheckedBoard {
    /** A plugin with the settings that it can take. {@code info} is a stand-in's if the plugin is not installed. */
    record Unit(Board.PluginEntry entry, PluginInfo info, List<Board.SettingEntry> settings) {}

    final Board board;
    final Map<Integer, Unit> units = new LinkedHashMap<>();
    /** Each from output to input, as far as its ports are known. */
    final List<Connection> connections = new ArrayList<>();

    final List<Board.ControlEntry> mappings = new ArrayList<>();
    final List<Board.CvEntry> cv = new ArrayList<>();
    final List<Board.SnapshotEntry> snapshots = new ArrayList<>();
    final List<Board.PropertyEntry> snapshotProperties = new ArrayList<>();
    final List<KeptLine> kept = new ArrayList<>();
    final List<Problem> problems = new ArrayList<>();

    private final BoardParts parts;
    private final Map<String, String> successors = new HashMap<>();

    CheckedBoard(BoardParts parts, Board board) {
        assert ControlThread.isCurrent();
        this.parts = parts;
        this.board = board;
        for (Problem unread : board.unread()) {
            problems.add(unread);
            keep(unread.place(), unread.instance());
        }
    }

    /** Looks up one of the board's plugins. */
    void describe(Board.PluginEntry plugin) {
        try {
            units.put(
                    plugin.number(),
                    new Unit(plugin, parts.catalogue().describeUsable(plugin.uri()), new ArrayList<>()));
        } catch (HostException e) {
            problems.add(new Problem(Problem.Kind.PLUGIN, plugin.place(), plugin.number(), plugin.uri(), e));
        }
    }

    /** Checks the rest of the board, once all its plugins have been looked up. */
    void checkLines() {
        UnknownPorts unknown = new UnknownPorts(board.connections(), this::findPort);
        Set<String> connected = board.connections().stream()
                .flatMap(each -> Stream.of(each.source(), each.destination()))
                .collect(Collectors.toSet());
        for (Board.PluginEntry plugin : board.plugins()) {
            Unit installed = units.remove(plugin.number());
            Unit unit = installed != null ? installed : new Unit(plugin, unknown.standInFor(plugin), new ArrayList<>());
            units.put(plugin.number(), unit);
            successors.putAll(unknown.successors(plugin.number(), unit.info(), connected));
            plugin.settings().forEach(setting -> checkSetting(unit, setting));
        }
        board.connections().forEach(this::checkConnection);
        board.mappings().stream()
                .filter(each -> hasControl(each.place(), each.instance(), each.symbol()))
                .filter(each ->
                        passes(each.place(), each.instance(), () -> each.check().accept(unitOf(each))))
                .forEach(mappings::add);
        board.cv().forEach(this::checkCv);
        Set<String> names = new HashSet<>();
        for (Board.SnapshotEntry each : board.snapshots()) {
            if (passes(each.place(), each.instance(), () -> requireRoom(each.name(), each.instance(), names))) {
                snapshots.add(each);
            }
        }
        for (Board.PropertyEntry each : board.snapshotProperties()) {
            passes(each.place(), each.instance(), () -> {
                requireRoom(each.name(), each.instance(), names);
                snapshotProperties.add(checkProperty(each));
            });
        }
    }

    private void requireRoom(String snapshot, int instance, Set<String> names) {
        unit(instance);
        Snapshots.requireRoom(snapshot, names);
        names.add(snapshot);
    }

    /** Returns a snapshot's property with its file, if it has one. Of a missing plugin's, only the board's own files are known. */
    private Board.PropertyEntry checkProperty(Board.PropertyEntry entry) {
        PropertyInfo property = unit(entry.instance()).info().property(entry.uri());
        if (property == null && isMissing(entry.instance())) {
            return entry.withFile(entry.value().startsWith(Board.PropertyEntry.FOLDER + "/") ? entry.file() : null);
        }
        if (property == null) {
            throw new HostException(
                    Reason.NO_SUCH_PROPERTY, "instance " + entry.instance() + " has no property " + entry.uri());
        }
        try {
            PropertyText.read(property, entry.value());
        } catch (Refusal e) {
            throw HostException.refused(e.explanation());
        }
        Path file = property.type() == PropertyType.PATH ? entry.file() : null;
        if (file != null && !Files.exists(file)) {
            note(Problem.ofMissingFile(entry.place(), entry.instance(), file));
        }
        return entry.withFile(file);
    }

    private String unitOf(Board.ControlEntry entry) {
        return Stream.ofNullable(units.get(entry.instance()))
                .flatMap(unit -> unit.info().ports().stream())
                .filter(port -> port.symbol().equals(entry.symbol()))
                .map(PortInfo::unit)
                .findFirst()
                .orElse("");
    }

    /** Returns all problems in the order of their lines, with those of files, presets and outside ports. */
    List<Problem> allProblems() {
        List<Problem> all = new ArrayList<>(problems);
        units.forEach((number, unit) -> unit.settings().stream()
                .filter(setting -> !isMissing(number))
                .forEach(setting ->
                        all.addAll(SettingCheck.storedProblems(setting, number, unit.info(), parts.catalogue()))));
        Map<String, String> outside = new LinkedHashMap<>();
        board.connections()
                .forEach(each -> Stream.of(each.source(), each.destination())
                        .forEach(port -> outside.putIfAbsent(port, each.place())));
        board.cv().forEach(each -> outside.putIfAbsent(each.source(), each.place()));
        outside.forEach((port, place) -> {
            if (!PortNames.isOnBoard(port)
                    && !Patchbay.clientOf(port).equals(Patchbay.clientOf(Patchbay.MIDI_IN))
                    && findPort(port) == null) {
                all.add(new Problem(
                        Problem.Kind.ABSENT_PORT,
                        place,
                        Problem.NO_INSTANCE,
                        port,
                        new HostException(Reason.CONNECT_FAILED, "the port " + port + " is not there")));
            }
        });
        all.sort(Comparator.comparingInt(Problem::line));
        return all;
    }

    private boolean isMissing(int number) {
        Unit unit = units.get(number);
        return unit != null && unit.info().has(PluginInfo.Trait.MISSING);
    }

    private void keep(String place, Integer... instances) {
        kept.add(KeptLine.concerning(board.textAt(place), instances));
    }

    /** Notes a problem, unless it only follows from a missing plugin or has been noted for an earlier line. */
    private void note(Problem problem) {
        if (!isMissing(problem.instance())
                && problems.stream()
                        .noneMatch(each -> each.instance() == problem.instance()
                                && each.kind() == problem.kind()
                                && each.subject().equals(problem.subject()))) {
            problems.add(problem);
        }
    }

    private void checkSetting(Unit unit, Board.SettingEntry setting) {
        int number = unit.entry().number();
        Problem problem = SettingCheck.problemOf(setting, number, unit.info());
        problem = problem != null ? problem : SettingCheck.fileProblem(setting, number, unit.info());
        if (problem != null) {
            note(problem);
            kept.add(setting.keptFor(number));
            return;
        }
        unit.settings().add(setting);
        if (setting.call().has(Args.SETTINGS)) {
            // Such a line may name controls that the plugin lacks. They are no problem, but are kept.
            Map<String, Float> skipped = Args.settingsOf(setting.call());
            skipped.keySet().removeIf(symbol -> Controls.exists(unit.info(), symbol));
            if (!skipped.isEmpty()) {
                kept.add(KeptLine.ofSetting(number, ControlCommands.PARAMS_FLUSH.withValues(number, 0, skipped)));
            }
        }
    }

    /** Runs a line's check. If that throws, the line is kept and false is returned. */
    private boolean passes(String place, int instance, Runnable check) {
        try {
            check.run();
            return true;
        } catch (HostException e) {
            problems.add(new Problem(Problem.Kind.LINE, place, instance, board.textAt(place), e));
            keep(place, instance);
            return false;
        }
    }

    private boolean hasControl(String place, int number, String symbol) {
        if (number == Rack.TRANSPORT) {
            return passes(place, number, () -> {
                if (parts.rack().control(number, symbol).belongsToRig()) {
                    throw HostException.refused(symbol + " belongs to the rig, and no board can map it");
                }
            });
        }
        if (!passes(place, number, () -> unit(number))) {
            return false;
        }
        Problem problem =
                SettingCheck.controlProblem(place, number, unit(number).info(), symbol);
        if (problem != null) {
            note(problem);
            keep(place, number);
        }
        return problem == null;
    }

    private void checkCv(Board.CvEntry entry) {
        int source = PortNames.instanceOf(entry.source());
        if (!passes(entry.place(), entry.instance(), () -> unit(entry.instance()))
                || !hasControl(entry.place(), entry.instance(), entry.symbol())) {
            return;
        }
        if (isMissing(source) || lacksPort(entry.place(), entry.source())) {
            keep(entry.place(), entry.instance(), source);
        } else if (passes(entry.place(), entry.instance(), () -> requireCvPath(entry))) {
            cv.add(entry);
        }
    }

    private void requireCvPath(Board.CvEntry entry) {
        Patchbay.Port source = usablePort(entry.source());
        if (!unit(entry.instance()).entry().active()
                || (source != null && (source.input() || source.type() == PortType.MIDI))) {
            throw new HostException(
                    Reason.VALUE_OUT_OF_RANGE, "CV goes from a CV or audio output to an active instance");
        }
    }

    private void checkConnection(Board.ConnectionEntry entry) {
        List<String> ends = List.of(entry.source(), entry.destination());
        List<String> lacking =
                ends.stream().filter(port -> lacksPort(entry.place(), port)).toList();
        boolean isKept = !lacking.isEmpty();
        try {
            if (successors.keySet().containsAll(lacking)) {
                connections.add(orient(
                        successors.getOrDefault(entry.source(), entry.source()),
                        successors.getOrDefault(entry.destination(), entry.destination())));
            }
        } catch (HostException e) {
            int instance = ends.stream().mapToInt(PortNames::instanceOf).max().orElseThrow();
            problems.add(new Problem(Problem.Kind.LINE, entry.place(), instance, board.textAt(entry.place()), e));
            isKept = true;
        }
        if (isKept) {
            keep(entry.place(), PortNames.instanceOf(entry.source()), PortNames.instanceOf(entry.destination()));
        }
    }

    /** Returns whether a port's name is that of one of the board's plugins, which has no such port, and notes that. */
    private boolean lacksPort(String place, String port) {
        int number = PortNames.instanceOf(port);
        Unit unit = units.get(number);
        if (unit == null || findPort(port) != null) {
            return false;
        }
        String successor = successors.get(port);
        List<String> known = unit.info().streams().stream()
                .map(stream -> Engine.portOf(number, stream.symbol()))
                .toList();
        note(new Problem(
                Problem.Kind.PORT,
                place,
                number,
                port,
                successor == null
                        ? new HostException(Reason.CONNECT_FAILED, "there is no port " + port, port, known)
                        : new HostException(
                                Reason.CONNECT_FAILED,
                                "there is no port " + port + ", for which " + successor + " can stand in")));
        return true;
    }

    private Connection orient(String first, String second) {
        if (!PortNames.concernsHost(first, second)) {
            throw HostException.refused(
                    "a board cannot connect other programs to one another, nor the master output to itself");
        }
        if (PortNames.isOfTool(first, second)) {
            throw HostException.refused("a board can connect a tool to its own plugins only");
        }
        Patchbay.Port a = usablePort(first);
        Patchbay.Port b = usablePort(second);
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
        return backwards ? new Connection(second, first) : new Connection(first, second);
    }

    /** Finds a port as {@link #findPort} does, but throws if it belongs to an instance that the board lacks or does not run. */
    private Patchbay.@Nullable Port usablePort(String port) {
        if (PortNames.isOnBoard(port)
                && !unit(PortNames.instanceOf(port)).entry().active()) {
            throw new HostException(Reason.CONNECT_FAILED, port + " belongs to an inactive instance");
        }
        return findPort(port);
    }

    /** Finds a port of this board or an outside port, or returns null. */
    private Patchbay.@Nullable Port findPort(String port) {
        if (!PortNames.isOnBoard(port)) {
            return parts.driver().patchbay().find(port, false);
        }
        Unit unit = units.get(PortNames.instanceOf(port));
        PortInfo info = unit == null ? null : PortNames.find(unit.info(), port);
        return info == null ? null : new Patchbay.Port(port, info.type(), info.input(), false);
    }

    private Unit unit(int number) {
        Unit unit = units.get(number);
        if (unit == null) {
            throw Rack.missing(number, "the board has no instance " + number);
        }
        return unit;
    }
}

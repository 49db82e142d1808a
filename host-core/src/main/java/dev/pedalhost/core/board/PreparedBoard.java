package dev.pedalhost.core.board;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.GlobalKeys;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A board whose plugins are started and set, but which is not heard yet. Control thread only. */
public final class PreparedBoard {
    final CheckedBoard checked;
    final String name;
    final Standby standby;
    final Map<Integer, Instance> instances = new LinkedHashMap<>();
    /** The lines that cannot be played, with those that only starting the plugins has shown. */
    final List<KeptLine> kept;
    /** The problems, with those that only starting the plugins has shown.  Missing files are not among them. */
    final List<Problem> problems;

    private final BoardParts parts;
    private final List<Problem> missingFiles = new ArrayList<>();

    PreparedBoard(BoardParts parts, CheckedBoard checked, String name) {
        assert ControlThread.isCurrent();
        this.parts = parts;
        this.checked = checked;
        this.name = name;
        kept = new ArrayList<>(checked.kept);
        problems = new ArrayList<>(checked.problems);
        standby = parts.driver().engine().newStandby();
    }

    /**
     * Starts one of the board's plugins, and applies its settings. A plugin that does not start or refuses its state gets
     * a stand-in, which keeps that state.
     */
    void start(CheckedBoard.Unit unit) {
        Board.PluginEntry plugin = unit.entry();
        if (!unit.info().has(PluginInfo.Trait.MISSING)) {
            try {
                startAs(unit.info(), unit);
                return;
            } catch (HostException e) {
                if (e.reason().isJackFailure() || e.reason() == Reason.CLOSED) {
                    throw e.at(plugin.place());
                }
                Instance refusing = instances.remove(plugin.number());
                if (refusing != null) {
                    refusing.close();
                }
                problems.add(new Problem(
                        refusing == null ? Problem.Kind.PLUGIN : Problem.Kind.STATE,
                        plugin.place(),
                        plugin.number(),
                        plugin.uri(),
                        e));
            }
        }
        startAs(unit.info().asMissing(), unit);
    }

    private void startAs(PluginInfo info, CheckedBoard.Unit unit) {
        Board.PluginEntry plugin = unit.entry();
        int number = plugin.number();
        boolean standsIn = info.has(PluginInfo.Trait.MISSING);
        Instance instance = parts.rack()
                .start(
                        info,
                        number,
                        plugin.displayName(),
                        plugin.isolated(),
                        user -> standby.reserveSlot(number, plugin.displayName(), plugin.active(), user));
        instances.put(number, instance);
        if (!standsIn && info.has(PluginInfo.Trait.CONFIGURATION)) {
            GlobalKeys.inherit(instance, instances.values());
        }
        Map<Board.SettingEntry, RuntimeException> refused = new LinkedHashMap<>();
        for (Board.SettingEntry setting : unit.settings()) {
            try {
                setting.edit().accept(instance, instances.values());
            } catch (HostException | Refusal e) {
                if (setting.isState()) {
                    throw e;
                }
                refused.put(setting, e);
            }
        }
        instance.prime();
        instance.watchMissingFiles();
        String statePlace = unit.settings().stream()
                .filter(Board.SettingEntry::isState)
                .map(Board.SettingEntry::place)
                .findFirst()
                .orElse(plugin.place());
        instance.state()
                .missingFiles()
                .forEach(file -> missingFiles.add(Problem.ofMissingFile(statePlace, number, file)));
        refused.forEach((setting, failure) -> {
            KeptLine line = setting.keptFor(number);
            kept.add(line);
            if (!standsIn) {
                String preset = setting.call().getOr(Args.PRESET, "");
                problems.add(
                        preset.isEmpty()
                                ? new Problem(Problem.Kind.LINE, setting.place(), number, line.text(), failure)
                                : new Problem(Problem.Kind.PRESET, setting.place(), number, preset, failure));
            }
        });
    }

    /** Returns all that kept it from playing whole when its plugins were started. */
    List<Problem> allProblems() {
        return Stream.concat(problems.stream(), missingFiles.stream())
                .sorted(Comparator.comparingInt(Problem::line))
                .toList();
    }

    private Board.PluginEntry entryOf(Instance instance) {
        return requireNonNull(checked.units.get(instance.number())).entry();
    }

    boolean isActive(Instance instance) {
        return entryOf(instance).active();
    }

    /** Lets the engine make the connections that it can make while the board waits. */
    void connectAhead() {
        checked.connections.forEach(standby::addConnection);
    }

    Control control(int number, String symbol) {
        return number == Rack.TRANSPORT
                ? parts.rack().control(number, symbol)
                : instance(number).controls().get(symbol);
    }

    Instance instance(int number) {
        return requireNonNull(instances.get(number));
    }
}

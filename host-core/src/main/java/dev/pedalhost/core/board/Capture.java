package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.rack.BypassMode;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import dev.pedalhost.core.transport.Transport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads the board that plays. Control thread. */
final class Capture {
    private final Boards.Parts parts;
    private final OutsidePorts outside;

    Capture(Boards.Parts parts, OutsidePorts outside) {
        this.parts = parts;
        this.outside = outside;
    }

    /** Plugin state is left out: it is files, and is saved apart. */
    Board board(boolean withTools) {
        List<Instance> instances =
                withTools ? parts.rack().instances() : parts.rack().board();
        Predicate<Control> belongs =
                control -> withTools || control.instance() < Rack.FIRST_TOOL || control.instance() == Rack.TRANSPORT;
        List<Board.Midi> midi = parts.midi().mappings().stream()
                .filter(mapping -> belongs.test(mapping.control()))
                .map(each -> new Board.Midi(
                        "", each.control().instance(), each.control().symbol(), each.source(), each.min(), each.max()))
                .toList();
        List<Board.Mode> modes = parts.midi().chosenModes().entrySet().stream()
                .filter(mode -> belongs.test(mode.getKey()))
                .map(mode -> new Board.Mode(
                        "", mode.getKey().instance(), mode.getKey().symbol(), mode.getValue()))
                .sorted(Comparator.comparingInt(Board.Mode::instance).thenComparing(Board.Mode::symbol))
                .toList();
        List<Board.Cv> cv = new ArrayList<>(outside.awaitedCv());
        for (CvMappings.Mapping each : parts.cv().mappings()) {
            if (belongs.test(each.control()) && hasSource(each)) {
                cv.add(new Board.Cv(
                        "",
                        each.control().instance(),
                        each.control().symbol(),
                        each.source(),
                        each.min(),
                        each.max(),
                        each.polarity()));
            }
        }
        Transport.State tempo = parts.transport().state();
        return new Board(
                instances.stream().map(instance -> unit(instance, cv)).toList(),
                links(withTools, cv),
                midi,
                modes,
                List.copyOf(cv),
                new Board.Tempo(tempo.rolling(), tempo.beatsPerBar(), tempo.beatsPerMinute()),
                parts.snapshots().stored());
    }

    /** The plugin that it followed may have been removed. */
    private boolean hasSource(CvMappings.Mapping mapping) {
        int number = PortNames.instanceOf(mapping.source());
        Instance source = parts.rack().find(number);
        return number < 0
                || (source != null && source.isActive() && PortNames.find(source.info(), mapping.source()) != null);
    }

    /** A value that follows CV is left out, or the board would never be the same twice. */
    private static Board.Unit unit(Instance instance, List<Board.Cv> cv) {
        List<Board.Setting> settings = new ArrayList<>();
        if (instance.controls().bypassMode() != BypassMode.FADE) {
            settings.add(new Board.Setting.Bypassing("", instance.controls().bypassMode()));
        }
        for (Control control : instance.controls().all()) {
            boolean driven = cv.stream()
                    .anyMatch(each -> each.instance() == instance.number()
                            && each.symbol().equals(control.symbol()));
            boolean mayStartElsewhere =
                    control.port().index() >= 0 && instance.info().has(PluginInfo.Trait.PROGRAMS);
            if (control.isSetting()
                    && !driven
                    && (mayStartElsewhere
                            || control.get() != control.port().range().initial())) {
                settings.add(new Board.Setting.Value("", control.symbol(), control.get(), true));
            }
        }
        instance.outputs().monitored().forEach(symbol -> settings.add(new Board.Setting.Monitored("", symbol)));
        return new Board.Unit(
                "",
                instance.number(),
                instance.info().uri(),
                instance.displayName(),
                instance.isActive(),
                List.copyOf(settings));
    }

    private List<Board.Link> links(boolean withTools, List<Board.Cv> cv) {
        Set<Connections.Connection> all =
                new LinkedHashSet<>(parts.connections().connections());
        all.addAll(outside.awaitedLinks());
        cv.forEach(each ->
                all.remove(new Connections.Connection(each.source(), Engine.portOf(each.instance(), each.symbol()))));
        Set<String> hardware = parts.connections().ports().stream()
                .filter(Patchbay.Port::physical)
                .map(Patchbay.Port::name)
                .collect(Collectors.toSet());
        return all.stream()
                .filter(each ->
                        PortNames.concernsHost(each.source(), each.destination()) && !isAutomatic(each, hardware))
                .filter(each -> withTools || !PortNames.isOfTool(each.source(), each.destination()))
                .filter(each -> !isUnmappedModulation(each.destination()))
                .sorted(Comparator.comparingInt((Connections.Connection each) -> PortNames.instanceOf(each.source()))
                        .thenComparing(Connections.Connection::source)
                        .thenComparing(Connections.Connection::destination))
                .map(each -> new Board.Link("", each.source(), each.destination()))
                .toList();
    }

    /** A board has one source for each CV mapping; others that were connected to its input are left out. */
    private boolean isUnmappedModulation(String input) {
        Instance instance = parts.rack().find(PortNames.instanceOf(input));
        return instance != null && PortNames.find(instance.info(), input) == null;
    }

    /** A server that has stopped lists no ports. */
    private static boolean isHardware(String port, Set<String> listed) {
        return listed.contains(port) || port.startsWith("system:");
    }

    private static boolean isAutomatic(Connections.Connection connection, Set<String> hardware) {
        return connection.destination().startsWith("mod-host:monitor_")
                || (connection.source().startsWith("mod-monitor:") && isHardware(connection.destination(), hardware))
                || (connection.destination().equals(Patchbay.MIDI_IN) && isHardware(connection.source(), hardware));
    }
}

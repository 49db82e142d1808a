package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.PeakMeters;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A view of what belongs to the board that plays, for saving it. It is valid during one job on the control thread. */
public final class PlayingBoard {
    private final BoardParts parts;
    private final OutsidePorts outside;
    private final List<KeptLine> kept;
    private final boolean withTools;
    private final List<Board.CvEntry> cv;

    PlayingBoard(BoardParts parts, OutsidePorts outside, List<KeptLine> kept, boolean withTools) {
        assert ControlThread.isCurrent();
        this.parts = parts;
        this.outside = outside;
        this.kept = kept;
        this.withTools = withTools;
        cv = readCvMappings();
    }

    public BoardParts parts() {
        return parts;
    }

    public List<Instance> instances() {
        return withTools ? parts.rack().instances() : parts.rack().board();
    }

    /** Returns the settings of an instance that could not be played. */
    public List<String> keptFor(Instance instance) {
        return kept.stream()
                .filter(line -> line.isSetting() && line.instances().contains(instance.number()))
                .map(KeptLine::text)
                .toList();
    }

    /**
     * Returns the other lines that could not be played. A script gets them as comments, because it would run the commands
     * that a board is not allowed.
     */
    public List<String> keptAtEnd() {
        return kept.stream()
                .filter(line -> !line.isSetting())
                .map(line -> withTools ? "# " + line.text() : line.text())
                .toList();
    }

    /** Returns whether the mappings of a control are saved with this board. */
    public boolean includes(Control control) {
        return withTools
                || control.instance() < Rack.FIRST_TOOL
                || (control.instance() == Rack.TRANSPORT && !control.belongsToRig());
    }

    /** Returns the CV mappings, with those that still wait for an outside port. */
    public List<Board.CvEntry> cvMappings() {
        return cv;
    }

    public boolean followsCv(Control control) {
        return cv.stream()
                .anyMatch(each ->
                        each.instance() == control.instance() && each.symbol().equals(control.symbol()));
    }

    private List<Board.CvEntry> readCvMappings() {
        List<Board.CvEntry> all = new ArrayList<>(outside.awaitedCv());
        for (CvMappings.Mapping each : parts.cv().mappings()) {
            if (includes(each.control()) && hasSource(each)) {
                all.add(new Board.CvEntry(
                        "",
                        each.control().instance(),
                        each.control().symbol(),
                        each.source(),
                        each.min(),
                        each.max(),
                        each.polarity()));
            }
        }
        return List.copyOf(all);
    }

    /** Returns whether the source of a CV mapping still exists. The plugin that it followed may have been removed. */
    private boolean hasSource(CvMappings.Mapping mapping) {
        int number = PortNames.instanceOf(mapping.source());
        Instance source = parts.rack().find(number);
        return number < 0
                || (source != null && source.isActive() && PortNames.find(source.info(), mapping.source()) != null);
    }

    /** Returns the connections that the user made, with those that wait for an outside port. MIDI devices go by name. */
    public List<Connection> connections() {
        Set<Connection> all = new LinkedHashSet<>(outside.present());
        all.addAll(outside.awaited());
        cv.forEach(each -> all.remove(new Connection(each.source(), Engine.portOf(each.instance(), each.symbol()))));
        Set<String> hardware = parts.connections().ports().stream()
                .filter(Patchbay.Port::physical)
                .map(Patchbay.Port::name)
                .collect(Collectors.toSet());
        return all.stream()
                .filter(each ->
                        PortNames.concernsHost(each.source(), each.destination()) && !isAutomatic(each, hardware))
                .filter(each -> withTools || !PortNames.isOfTool(each.source(), each.destination()))
                .filter(each -> !isUnmappedModulation(each.destination()))
                .sorted(Comparator.comparingInt((Connection each) -> PortNames.instanceOf(each.source()))
                        .thenComparing(Connection::source)
                        .thenComparing(Connection::destination))
                .toList();
    }

    /**
     * Returns whether a port is an instance's modulation input. A board saves one source for each CV mapping, so other
     * connections to that input are left out.
     */
    private boolean isUnmappedModulation(String input) {
        Instance instance = parts.rack().find(PortNames.instanceOf(input));
        return instance != null && PortNames.find(instance.info(), input) == null;
    }

    /**
     * Returns whether a port is hardware. Its name is checked too, because a server that has stopped lists no ports.
     */
    private static boolean isHardware(String port, Set<String> listed) {
        return listed.contains(port) || port.startsWith("system:");
    }

    private static boolean isAutomatic(Connection connection, Set<String> hardware) {
        return PeakMeters.isMeter(connection.destination())
                || (connection.source().startsWith("mod-monitor:") && isHardware(connection.destination(), hardware))
                || (connection.destination().equals(Patchbay.MIDI_IN) && isHardware(connection.source(), hardware));
    }
}

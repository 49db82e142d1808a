package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.GlobalKeys;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.core.transport.TransportParameter;
import dev.pedalhost.protocol.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects a script's edits into a {@link Board}, without running any. */
public final class BoardReader implements BoardEditor {
    private final Path folder;
    private final Map<Integer, Board.PluginEntry> plugins = new LinkedHashMap<>();
    private final List<Board.ConnectionEntry> connections = new ArrayList<>();
    private final List<Board.ControlEntry> mappings = new ArrayList<>();
    private final List<Board.CvEntry> cv = new ArrayList<>();
    private final List<Board.SnapshotEntry> snapshots = new ArrayList<>();
    private Transport.@Nullable State tempo;

    /** The place, such as {@code file:line}, of the line that is being read. */
    private String place = "";

    private BoardReader(Path folder) {
        this.folder = folder;
    }

    /** Reads a board whose files are in {@code folder}. A failure names the line. */
    public static Board read(Script script, Path folder) {
        BoardReader reader = new BoardReader(folder);
        for (Script.Line line : script.lines()) {
            reader.place = line.place();
            try {
                SavedSetting.run(line.call(), reader);
            } catch (HostException e) {
                throw e.at(line.place());
            }
        }
        return reader.board();
    }

    private Board board() {
        List<Board.PluginEntry> finished = plugins.values().stream()
                .map(plugin -> with(plugin, plugin.active(), List.copyOf(plugin.settings())))
                .toList();
        return new Board(
                finished,
                List.copyOf(connections),
                List.copyOf(mappings),
                List.copyOf(cv),
                tempo,
                List.copyOf(snapshots));
    }

    private static Board.PluginEntry with(Board.PluginEntry plugin, boolean active, List<Board.SettingEntry> settings) {
        return new Board.PluginEntry(
                plugin.place(), plugin.number(), plugin.uri(), plugin.displayName(), active, settings);
    }

    private Board.PluginEntry plugin(int number) {
        Board.PluginEntry plugin = plugins.get(number);
        if (plugin == null) {
            throw Rack.missing(number, "no line before this one adds instance " + number);
        }
        return plugin;
    }

    @Override
    public void add(String uri, int number, String displayName, boolean active) {
        Board.PluginEntry plugin = new Board.PluginEntry(place, number, uri, displayName, active, new ArrayList<>());
        if (plugins.putIfAbsent(number, plugin) != null) {
            throw new HostException(Reason.INSTANCE_EXISTS, "instance " + number + " exists already");
        }
    }

    @Override
    public void activate(int number, boolean active) {
        Board.PluginEntry plugin = plugin(number);
        plugins.put(number, with(plugin, active, plugin.settings()));
    }

    /** Accepts only the {@code remove -1} with which a saved script begins. A board starts empty anyway. */
    @Override
    public void remove(int number) {
        if (number != LiveBoard.ALL_INSTANCES || !plugins.isEmpty()) {
            throw HostException.refused("a board may only describe a board, and 'remove' does not");
        }
    }

    @Override
    public void editInstance(int number, Consumer<Instance> edit) {
        plugin(number).settings().add(new Board.SettingEntry(place, (instance, others) -> edit.accept(instance)));
    }

    @Override
    public void setControl(int number, String symbol, float value) {
        if (number == Rack.TRANSPORT) {
            TransportParameter parameter = TransportParameter.of(symbol);
            setTransport(parameter, parameter.port().range().clamp(value));
        } else {
            editInstance(
                    number, instance -> setUnlessTransient(instance.controls().get(symbol), value));
        }
    }

    /** Sets the values, but not the reset port: a plugin that has just been started has nothing to reset. */
    @Override
    public void setControls(int number, int reset, Map<String, Float> values) {
        if (!values.isEmpty()) {
            editInstance(
                    number,
                    instance -> values.forEach((symbol, value) ->
                            setUnlessTransient(instance.controls().find(symbol), value)));
        }
    }

    /** Sets a control, unless it is missing, a trigger, or one that the host drives. */
    private static void setUnlessTransient(@Nullable Control control, float value) {
        if (control != null && control.isSetting()) {
            control.set(value);
        }
    }

    @Override
    public void together(Runnable edits) {
        edits.run();
    }

    @Override
    public void configure(int number, String key, String value) {
        plugin(number)
                .settings()
                .add(new Board.SettingEntry(
                        place, (instance, others) -> GlobalKeys.configure(instance, others, key, value)));
    }

    /** Resolves a relative file name against the board's folder. */
    @Override
    public String resolveFile(String name) {
        return name.isEmpty() || name.startsWith("/") ? name : folder + "/" + name;
    }

    @Override
    public void loadState(Path stateFolder) {
        Path root = folder.resolve(stateFolder).normalize();
        if (!root.startsWith(folder) || !Files.isDirectory(root)) {
            throw HostException.refused("a board's state must be in a folder within the board's own");
        }
        plugins.keySet()
                .forEach(number ->
                        editInstance(number, instance -> instance.state().load(StateFiles.folderOf(root, number))));
    }

    @Override
    public void connect(String first, String second) {
        connections.add(new Board.ConnectionEntry(place, first, second));
    }

    @Override
    public ControlRef control(int number, String symbol) {
        return edit -> mappings.add(new Board.ControlEntry(place, number, symbol, edit));
    }

    @Override
    public void mapCv(int number, String symbol, String source, float min, float max, CvMappings.Polarity polarity) {
        cv.add(new Board.CvEntry(place, number, symbol, source, min, max, polarity));
    }

    @Override
    public void setTransport(Transport.State state) {
        Transport.check(state.beatsPerBar(), state.beatsPerMinute());
        tempo = state;
    }

    private void setTransport(TransportParameter parameter, float value) {
        setTransport(parameter.with(Objects.requireNonNullElse(tempo, Transport.State.INITIAL), value));
    }

    @Override
    public void setTempo(float beatsPerMinute) {
        setTransport(TransportParameter.TEMPO, beatsPerMinute);
    }

    @Override
    public void setBeatsPerBar(float beatsPerBar) {
        setTransport(TransportParameter.BEATS_PER_BAR, beatsPerBar);
    }

    @Override
    public void storeSnapshot(String name, int number, Map<String, Float> values) {
        Snapshots.checkName(name);
        snapshots.add(new Board.SnapshotEntry(place, name, number, values));
    }
}

package dev.pedalhost.core.board.setting;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.GlobalKeys;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.core.transport.TransportParameter;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects a script's edits into a {@link Board}, without running any. */
public final class BoardReader implements BoardEditor {
    private final Path folder;
    private final Map<Integer, Board.PluginEntry> plugins = new LinkedHashMap<>();
    private final List<Board.ConnectionEntry> connections = new ArrayList<>();
    private final List<Board.ControlEntry> mappings = new ArrayList<>();
    private final List<Board.CvEntry> cv = new ArrayList<>();
    private final List<Board.SnapshotEntry> snapshots = new ArrayList<>();
    private final List<Board.PropertyEntry> snapshotProperties = new ArrayList<>();
    private final Map<String, MidiMessages> snapshotMidi = new HashMap<>();
    private final List<Problem> unread = new ArrayList<>();
    private final Map<String, String> texts = new HashMap<>();
    private Transport.@Nullable State tempo;
    private String currentSnapshot = "";
    /** The command of the line that is being read. */
    private @Nullable Call call;

    /** The place, such as {@code file:line}, of the line that is being read. */
    private String place = "";

    private BoardReader(Path folder) {
        this.folder = folder;
    }

    /**
     * Reads a board whose files are in {@code folder}. A line that is wrong becomes one of the board's problems.
     *
     * @param name what the places call the file
     */
    public static Board read(String name, List<String> lines, Path folder) {
        BoardReader reader = new BoardReader(folder);
        for (int i = 0; i < lines.size(); i++) {
            reader.readLine(name + ":" + (i + 1), lines.get(i));
        }
        return reader.board();
    }

    private void readLine(String linePlace, String text) {
        place = linePlace;
        call = null;
        texts.put(place, text.strip());
        try {
            call = Script.parseLine(text);
            if (call != null) {
                SavedSetting.run(call, this);
            }
        } catch (HostException | Refusal e) {
            int instance = call == null ? Problem.NO_INSTANCE : call.getOr(Args.INSTANCE, Problem.NO_INSTANCE);
            unread.add(new Problem(Problem.Kind.LINE, place, instance, text.strip(), e));
        }
    }

    private void addSetting(
            int number, Call setting, @Nullable Path file, BiConsumer<Instance, Collection<Instance>> edit) {
        plugin(number).settings().add(new Board.SettingEntry(place, setting, file, edit));
    }

    /** Returns the line's command, or if that names several instances, the command {@code single} for one of them. */
    private Call callOr(Supplier<String> single) {
        Call whole = requireNonNull(call);
        return whole.has(Args.INSTANCES) ? Language.parse(single.get()) : whole;
    }

    private Board board() {
        List<Board.PluginEntry> finished = plugins.values().stream()
                .map(plugin -> with(plugin, plugin.active(), plugin.isolated(), List.copyOf(plugin.settings())))
                .toList();
        return new Board(
                finished,
                List.copyOf(connections),
                List.copyOf(mappings),
                List.copyOf(cv),
                tempo,
                List.copyOf(snapshots),
                List.copyOf(snapshotProperties),
                Map.copyOf(snapshotMidi),
                currentSnapshot,
                List.copyOf(unread),
                texts);
    }

    private static Board.PluginEntry with(
            Board.PluginEntry plugin, boolean active, boolean isolated, List<Board.SettingEntry> settings) {
        return new Board.PluginEntry(
                plugin.place(), plugin.number(), plugin.uri(), plugin.displayName(), active, isolated, settings);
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
        if (number < 0 || number >= Rack.FIRST_TOOL) {
            throw new HostException(
                    Reason.INSTANCE_OUT_OF_RANGE, "a board's instances go from 0 to " + (Rack.FIRST_TOOL - 1));
        }
        Rack.checkName(displayName);
        Board.PluginEntry plugin =
                new Board.PluginEntry(place, number, uri, displayName, active, false, new ArrayList<>());
        if (plugins.putIfAbsent(number, plugin) != null) {
            throw new HostException(Reason.INSTANCE_EXISTS, "instance " + number + " exists already");
        }
    }

    @Override
    public void activate(int number, boolean active) {
        Board.PluginEntry plugin = plugin(number);
        plugins.put(number, with(plugin, active, plugin.isolated(), plugin.settings()));
    }

    /** Marks the plugin itself, so that it never runs in the host's process, not even until this line. */
    @Override
    public void isolate(int number, boolean isolated) {
        Board.PluginEntry plugin = plugin(number);
        plugins.put(number, with(plugin, plugin.active(), isolated, plugin.settings()));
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
        Call setting = requireNonNull(call);
        Path file = fileNamedBy(setting.getOr(Args.PROPERTY_VALUE, ""));
        addSetting(number, setting, file, (instance, others) -> edit.accept(instance));
    }

    /** Returns the file that a property's value would name, if it were a path. */
    private @Nullable Path fileNamedBy(String value) {
        return value.isEmpty() || value.indexOf(0) >= 0 ? null : Path.of(resolveFile(value));
    }

    @Override
    public void setControl(int number, String symbol, float value) {
        if (number == Rack.TRANSPORT) {
            TransportParameter parameter = TransportParameter.of(symbol);
            setTransport(parameter, parameter.port().range().clamp(value));
        } else {
            addSetting(
                    number,
                    callOr(() -> ControlCommands.PARAM_SET.with(number, symbol, value)),
                    null,
                    (instance, others) -> setUnlessTransient(instance.controls().get(symbol), value));
        }
    }

    /** Sets the values, but not the reset port: a plugin that has just been started has nothing to reset. */
    @Override
    public void setControls(int number, int reset, Map<String, Float> values) {
        if (!values.isEmpty()) {
            addSetting(
                    number,
                    callOr(() -> ControlCommands.PARAMS_FLUSH.withValues(number, 0, values)),
                    null,
                    (instance, others) -> values.forEach((symbol, value) ->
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
        addSetting(
                number,
                requireNonNull(call),
                null,
                (instance, others) -> GlobalKeys.configure(instance, others, key, value));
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
        for (int number : plugins.keySet()) {
            Path state = StateFiles.folderOf(root, number);
            addSetting(
                    number,
                    requireNonNull(call),
                    state,
                    (instance, others) -> instance.state().load(state));
        }
    }

    @Override
    public void connect(String first, String second) {
        connections.add(new Board.ConnectionEntry(place, first, second));
    }

    @Override
    public ControlRef control(int number, String symbol) {
        return (check, edit) -> mappings.add(new Board.ControlEntry(place, number, symbol, check, edit));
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

    @Override
    public void storeSnapshotProperty(String name, int number, String uri, String value) {
        Snapshots.checkName(name);
        snapshotProperties.add(new Board.PropertyEntry(place, name, number, uri, value, fileNamedBy(value)));
    }

    @Override
    public void setSnapshotMidi(String name, MidiMessages messages) {
        requireSnapshot(name);
        snapshotMidi.put(name, messages);
    }

    @Override
    public void markSnapshot(String name) {
        requireSnapshot(name);
        currentSnapshot = name;
    }

    private void requireSnapshot(String name) {
        if (snapshots.stream().noneMatch(each -> each.name().equals(name))
                && snapshotProperties.stream().noneMatch(each -> each.name().equals(name))) {
            throw new HostException(Reason.NO_SUCH_SNAPSHOT, "no line before this one sets a snapshot '" + name + "'");
        }
    }
}

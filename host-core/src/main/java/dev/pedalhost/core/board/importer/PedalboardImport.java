package dev.pedalhost.core.board.importer;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.file.BoardFolder;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.lv2.PedalboardGraph;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.rack.routing.PortNames;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.core.transport.TransportParameter;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts a mod-ui pedalboard. It needs neither JACK nor the plugins. */
public final class PedalboardImport {
    private static final Map<String, String> HARDWARE = Map.of(
            "serial_midi_in", "ttymidi:MIDI_in",
            "serial_midi_out", "ttymidi:MIDI_out",
            "midi_merger_out", "system:midi_capture_1",
            "midi_broadcaster_in", "system:midi_playback_1",
            "cv_exp_pedal", "mod-spi2jack:exp_pedal");

    /** A block of the pedalboard, with its instance number and its control values. */
    private record Block(int number, String uri, String name, boolean enabled, Map<String, Float> values) {}

    private record MidiBinding(int instance, String symbol, MidiSource source, float min, float max) {}

    private final Path bundle;
    private final Consumer<String> notes;
    private final Map<String, Block> blocks = new LinkedHashMap<>();
    private final List<MidiBinding> midi = new ArrayList<>();
    private Transport.State transport = Transport.State.INITIAL;

    /**
     * Creates an import of a bundle. {@code notes} receives a line for each thing that could not be converted as it
     * was.
     */
    public PedalboardImport(Path bundle, Consumer<String> notes) {
        this.bundle = bundle;
        this.notes = notes;
    }

    public void into(Path target) {
        List<Connection> connections;
        try (PedalboardGraph graph = new PedalboardGraph(bundle)) {
            readBlocks(graph.blocks());
            graph.values().forEach(this::readValue);
            connections = graph.arcs().stream()
                    .map(arc -> new Connection(portOf(arc.tail()), portOf(arc.head())))
                    .filter(this::isUsable)
                    .sorted(Comparator.comparing(Connection::source).thenComparing(Connection::destination))
                    .toList();
        }
        List<Board.CvEntry> cv = readJson("addressings.json", this::readAddressings);
        List<Board.SnapshotEntry> snapshots = readJson("snapshots.json", this::readSnapshots);
        new BoardFolder(target).write(draft -> {
            BoardWriter out = new BoardWriter(copyState(draft) ? Path.of(".") : null);
            blocks.values().forEach(block -> write(block, out));
            out.loadState();
            out.connect(connections);
            out.mapCv(cv);
            out.paragraph();
            midi.forEach(each -> out.mapMidi(each.instance(), each.symbol(), each.source(), each.min(), each.max()));
            out.setTransport(transport);
            out.storeSnapshots(snapshots);
            return out.lines();
        });
    }

    /**
     * Writes a block. The plugin here may be of another version than on the device, so a control that it lacks is no
     * error.
     */
    private static void write(Block block, BoardWriter out) {
        out.add(block.uri(), block.number(), block.name(), true);
        if (!block.enabled()) {
            out.setControl(block.number(), Control.BYPASS, 1);
        }
        out.setOptionalControls(block.number(), block.values());
    }

    private void readBlocks(List<PedalboardGraph.Block> found) {
        Set<Integer> used = new HashSet<>();
        // Blocks without a number come last, and take the numbers that are still free.
        for (PedalboardGraph.Block block : found.stream()
                .sorted(Comparator.comparing(PedalboardGraph.Block::number).thenComparing(PedalboardGraph.Block::name))
                .toList()) {
            int number = block.number() >= 0 && block.number() < Rack.FIRST_TOOL ? (int) block.number() : 0;
            while (!used.add(number)) {
                number++;
            }
            blocks.put(
                    block.name(),
                    new Block(number, block.plugin(), block.name(), block.enabled(), new LinkedHashMap<>()));
        }
    }

    private void readValue(PedalboardGraph.Value value) {
        String symbol = symbolOf(value.port());
        Block block = blockOf(value.port());
        if (block == null && !List.of(":bpm", ":bpb", ":rolling").contains(symbol)) {
            return;
        }
        if (block == null) {
            transport = TransportParameter.of(symbol).with(transport, value.value());
        } else if (!symbol.equals(Control.BYPASS)) {
            block.values().put(symbol, value.value());
        }
        for (PedalboardGraph.Binding binding : value.bindings()) {
            if (binding.channel() >= 0 && binding.controller() >= 0) {
                MidiSource source = new MidiSource(binding.channel(), false, binding.controller());
                float min = Float.isNaN(binding.min()) ? 0 : binding.min();
                midi.add(new MidiBinding(
                        block == null ? Rack.TRANSPORT : block.number(),
                        symbol,
                        source,
                        min,
                        Float.isNaN(binding.max()) ? 1 : binding.max()));
            }
        }
    }

    private @Nullable Block blockOf(String port) {
        return blocks.get(port.substring(0, Math.max(0, port.lastIndexOf('/'))));
    }

    private static String symbolOf(String port) {
        return port.substring(port.lastIndexOf('/') + 1);
    }

    private String portOf(String port) {
        Block block = blockOf(port);
        if (block != null) {
            return Engine.portOf(block.number(), symbolOf(port));
        }
        if (port.startsWith("midi_merger") || port.startsWith("midi_broadcaster")) {
            notes.accept("MOD's " + port + " stands for all MIDI hardware; it becomes " + HARDWARE.get(port));
        }
        return HARDWARE.getOrDefault(
                port,
                ("system:" + port)
                        .replaceFirst("^system:playback_([12])$", "mod-monitor:in_$1")
                        .replaceFirst("^system:cv_capture_", "mod-spi2jack:capture_")
                        .replaceFirst("^system:cv_playback_", "mod-jack2spi:playback_"));
    }

    private boolean isUsable(Connection connection) {
        boolean usable = PortNames.concernsHost(connection.source(), connection.destination());
        if (!usable) {
            notes.accept("left out: the cable from " + connection.source() + " to " + connection.destination()
                    + ", which passes no plugin");
        }
        return usable;
    }

    private <T> List<T> readJson(String name, Function<JsonElement, List<T>> reader) {
        Path file = bundle.resolve(name);
        try {
            return Files.exists(file)
                    ? reader.apply(JsonParser.parseString(String.join("\n", TextFile.lines(Script.bytesOf(file)))))
                    : List.of();
        } catch (JsonParseException
                | IllegalStateException
                | UnsupportedOperationException
                | ClassCastException
                | NumberFormatException e) {
            throw HostException.refused(file + " is not as mod-ui writes it");
        }
    }

    private static JsonElement member(JsonElement object, String key) {
        JsonElement value = object.getAsJsonObject().get(key);
        if (value == null) {
            throw new JsonParseException(key);
        }
        return value;
    }

    private List<Board.SnapshotEntry> readSnapshots(JsonElement json) {
        List<Board.SnapshotEntry> parts = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (JsonElement snapshot : member(json, "snapshots").getAsJsonArray()) {
            String wanted = member(snapshot, "name")
                    .getAsString()
                    .replaceAll("\\p{Cc}", " ")
                    .strip();
            String name = wanted.isEmpty() ? "Snapshot" : wanted;
            for (int copy = 2; !names.add(name); copy++) {
                name = wanted + " " + copy;
            }
            Snapshots.checkName(name);
            for (Map.Entry<String, JsonElement> plugin :
                    member(snapshot, "data").getAsJsonObject().entrySet()) {
                Block block = blocks.get(plugin.getKey());
                if (block != null) {
                    parts.add(new Board.SnapshotEntry(
                            "", name, block.number(), valuesOf(plugin.getValue(), name, plugin.getKey())));
                }
            }
        }
        return parts;
    }

    private Map<String, Float> valuesOf(JsonElement plugin, String snapshot, String name) {
        Map<String, Float> values = new LinkedHashMap<>();
        member(plugin, "ports")
                .getAsJsonObject()
                .asMap()
                .forEach((symbol, value) -> values.put(symbol, Numbers.single(value.getAsString())));
        values.put(Control.BYPASS, member(plugin, "bypassed").getAsBoolean() ? 1f : 0f);
        if (plugin.getAsJsonObject().has("parameters")
                && !member(plugin, "parameters").getAsJsonObject().isEmpty()) {
            notes.accept("left out: the files and texts of " + name + " in the snapshot '" + snapshot + "'");
        }
        return values;
    }

    private List<Board.CvEntry> readAddressings(JsonElement json) {
        List<Board.CvEntry> cv = new ArrayList<>();
        json.getAsJsonObject().asMap().forEach((actuator, entry) -> {
            for (JsonElement each : (entry.isJsonObject() ? member(entry, "addrs") : entry).getAsJsonArray()) {
                String instance = member(each, "instance").getAsString().replaceFirst("^/graph/", "");
                String symbol = member(each, "port").getAsString();
                Block block = blocks.get(instance);
                String mode = each.getAsJsonObject().get("operational_mode") instanceof JsonPrimitive sign
                        ? sign.getAsString()
                        : "=";
                if (block != null && actuator.startsWith("/cv/graph/") && mode.matches("[-=+b]")) {
                    cv.add(new Board.CvEntry(
                            "",
                            block.number(),
                            symbol,
                            portOf(actuator.substring("/cv/graph/".length())),
                            Numbers.single(member(each, "minimum").getAsString()),
                            Numbers.single(member(each, "maximum").getAsString()),
                            CvMappings.Polarity.of(mode)));
                } else {
                    notes.accept("left out: " + instance + " " + symbol + " on the device's " + actuator);
                }
            }
        });
        return cv;
    }

    /**
     * Copies the plugins' state into the draft, and returns false if no plugin has state. Links are followed, so that
     * the board holds its own samples.
     */
    private boolean copyState(Path draft) throws IOException {
        boolean any = false;
        for (Block block : blocks.values()) {
            Path folder = StateFiles.folderOf(bundle, block.number());
            if (!Files.isDirectory(folder)) {
                continue;
            }
            any = true;
            try (Stream<Path> entries = Files.walk(folder)) {
                for (Path entry : entries.toList()) {
                    Path copy = draft.resolve(bundle.relativize(entry));
                    if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                        Files.createDirectories(copy);
                    } else if (Files.isRegularFile(entry)) {
                        Files.copy(entry, copy);
                        if (!entry.toRealPath().startsWith(bundle.toRealPath())) {
                            notes.accept("copied in from outside the pedalboard: " + entry.toRealPath());
                        }
                    } else {
                        notes.accept("left out: " + entry
                                + ", which links to no file on this machine; put that file in its place");
                    }
                }
            }
        }
        return any;
    }
}

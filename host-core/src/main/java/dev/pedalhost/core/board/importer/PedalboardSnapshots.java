package dev.pedalhost.core.board.importer;

import static dev.pedalhost.core.board.importer.PedalboardJson.member;
import static dev.pedalhost.core.board.importer.PedalboardJson.number;
import static dev.pedalhost.core.board.importer.PedalboardJson.text;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.file.SnapshotFiles;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the snapshots of a mod-ui pedalboard, and which of them is current. */
final class PedalboardSnapshots {
    /** The length to which a name is cut, in code points. It leaves room for a number within a snapshot's limit. */
    private static final int MAX_NAME_LENGTH = 96;

    private final Path bundle;
    private final PedalboardBlocks blocks;
    private final PedalboardPresets presets;
    private final Transport.State transport;
    private final Consumer<String> notes;
    private final List<Board.SnapshotEntry> entries = new ArrayList<>();
    private final List<Board.PropertyEntry> properties = new ArrayList<>();
    private final Set<String> names = new HashSet<>();

    /** The quoted names of the snapshots that lose something, by what they lose. */
    private final Map<String, Set<String>> losses = new LinkedHashMap<>();

    private String current = "";

    PedalboardSnapshots(
            Path bundle,
            PedalboardBlocks blocks,
            PedalboardPresets presets,
            Transport.State transport,
            Consumer<String> notes) {
        this.bundle = bundle;
        this.blocks = blocks;
        this.presets = presets;
        this.transport = transport;
        this.notes = notes;
    }

    /** Reads {@code snapshots.json}, or else the {@code presets.json} of older versions of mod-ui. */
    void read() {
        Path file = bundle.resolve("snapshots.json");
        Path older = bundle.resolve("presets.json");
        if (Files.exists(file) && Files.exists(older)) {
            notes.accept("left out: presets.json, whose snapshots those in snapshots.json have replaced");
        }
        PedalboardJson.read(Files.exists(file) ? file : older, this::readAll);
        losses.forEach((what, where) -> notes.accept("left out: " + what + " in the snapshot"
                + (where.size() == 1 ? " " : "s ") + String.join(", ", where)));
    }

    private void readAll(JsonElement json) {
        JsonArray list = (json.isJsonArray() ? json : member(json, "snapshots")).getAsJsonArray();
        String stated = json.isJsonArray() ? "0" : text(json, "current", "0");
        // As in mod-ui, -1 means that none is current, and any other number that is not in the list means the first.
        int index =
                stated.matches("-1|\\d{1,9}") && Integer.parseInt(stated) < list.size() ? Integer.parseInt(stated) : 0;
        for (int i = 0; i < list.size(); i++) {
            // A snapshot that was deleted has left a null in older files.
            if (!list.get(i).isJsonNull()) {
                String name = uniqueName(member(list.get(i), "name").getAsString());
                boolean kept = readSnapshot(name, member(list.get(i), "data").getAsJsonObject());
                current = kept && i == index ? name : current;
            }
        }
    }

    private String uniqueName(String original) {
        String plain = original.replaceAll("\\p{Cc}", " ").strip();
        if (plain.codePointCount(0, plain.length()) > MAX_NAME_LENGTH) {
            plain = plain.substring(0, plain.offsetByCodePoints(0, MAX_NAME_LENGTH));
        }
        String wanted = plain.isEmpty() ? "Snapshot" : plain;
        String name = wanted;
        for (int copy = 2; !names.add(name); copy++) {
            name = wanted + " " + copy;
        }
        if (!name.equals(original.strip())) {
            notes.accept("a snapshot named '" + plain + "' becomes '" + name + "'");
        }
        return name;
    }

    /** Returns false if the snapshot cannot be kept. */
    private boolean readSnapshot(String name, JsonObject data) {
        if (blocks.all().isEmpty()) {
            notes.accept("left out: the snapshot '" + name + "', since the pedalboard has no plugins");
            return false;
        }
        int before = entries.size();
        data.asMap().forEach((instance, settings) -> {
            // The values of a plugin that was removed stay in the file, and mod-ui ignores them too.
            ImportedBlock block = blocks.named(instance);
            if (block != null) {
                entries.add(new Board.SnapshotEntry("", name, block.number(), valuesOf(name, block, settings)));
            }
        });
        if (entries.size() == before) {
            // A board has a snapshot only through its entries, so an empty snapshot gets an empty one.
            entries.add(new Board.SnapshotEntry(
                    "", name, blocks.all().iterator().next().number(), Map.of()));
        }
        return true;
    }

    private Map<String, Float> valuesOf(String snapshot, ImportedBlock block, JsonElement settings) {
        Map<String, Float> values = new LinkedHashMap<>();
        JsonObject ports = member(settings, "ports").getAsJsonObject();
        ports.keySet().forEach(symbol -> values.put(symbol, number(ports, symbol)));
        String lost = presets.addToSnapshot(block, text(settings, "preset", ""), values);
        if (lost != null) {
            lose(lost, snapshot);
        }
        values.put(Control.BYPASS, isOn(member(settings, "bypassed").getAsJsonPrimitive()) ? 1f : 0f);
        JsonObject all = settings.getAsJsonObject();
        if (all.get("parameters") instanceof JsonObject parameters) {
            parameters.asMap().forEach((uri, parameter) -> readProperty(snapshot, block, uri, parameter));
        }
        // Some forks of mod-ui keep the tempo with each plugin's values.
        if (differs(all, "bpm", transport.beatsPerMinute()) || differs(all, "bpb", transport.beatsPerBar())) {
            lose("the change of tempo or beats per bar", snapshot);
        }
        return values;
    }

    /** Reads a property, which mod-ui stores as a list of its value and the letter of its type. */
    private void readProperty(String snapshot, ImportedBlock block, String uri, JsonElement parameter) {
        PluginInfo plugin = block.plugin();
        PropertyInfo property = plugin == null ? null : plugin.property(uri);
        if (!(parameter instanceof JsonArray pair)
                || pair.size() != 2
                || !(pair.get(0) instanceof JsonPrimitive value)
                || Snapshots.hasLineBreak(uri + value.getAsString())
                || (plugin != null && !takes(property, textOf(value)))) {
            lose("the property " + uri + " of " + block.name(), snapshot);
            return;
        }
        String text = textOf(value);
        boolean isFile = pair.get(1).getAsString().equals("p") && !text.isEmpty() && text.indexOf(0) < 0;
        properties.add(new Board.PropertyEntry("", snapshot, block.number(), uri, text, null)
                .withFile(isFile ? findFile(block, text) : null));
    }

    private static String textOf(JsonPrimitive value) {
        return value.isBoolean() ? (value.getAsBoolean() ? "1" : "0") : value.getAsString();
    }

    private static boolean takes(@Nullable PropertyInfo property, String text) {
        try {
            return property != null && PropertyText.read(property, text) != null;
        } catch (Refusal wrongType) {
            return false;
        }
    }

    /** Finds a file that a snapshot names by its path on the device. The plugin's state may have brought it along. */
    private Path findFile(ImportedBlock block, String text) {
        Path named = bundle.toAbsolutePath().resolve(text).normalize();
        Path inState = StateFiles.folderOf(bundle.toAbsolutePath(), block.stateNumber())
                .resolve(String.valueOf(named.getFileName()));
        if (!Files.isRegularFile(named) && Files.isRegularFile(inState)) {
            return inState;
        }
        if (!Files.isRegularFile(named)) {
            notes.accept("missing: " + named + ", which a snapshot of " + block.name() + " names");
        } else if (!named.startsWith(bundle.toAbsolutePath().normalize())) {
            notes.accept("copied in from outside the pedalboard: " + named);
        }
        return named;
    }

    private static boolean isOn(JsonPrimitive flag) {
        return flag.isNumber() ? flag.getAsDouble() != 0 : flag.getAsBoolean();
    }

    private static boolean differs(JsonObject settings, String key, float value) {
        return settings.get(key) instanceof JsonPrimitive && Math.abs(number(settings, key) - value) > 0.001f;
    }

    private void lose(String what, String snapshot) {
        losses.computeIfAbsent(what, unused -> new LinkedHashSet<>()).add("'" + snapshot + "'");
    }

    /** Writes the snapshots, and copies their files into the draft of the board. */
    void write(BoardWriter out, Path draft) {
        out.useCopies(SnapshotFiles.copy(properties, draft, draft));
        out.storeSnapshots(entries);
        out.storeSnapshotProperties(properties);
        out.markSnapshot(current);
    }
}

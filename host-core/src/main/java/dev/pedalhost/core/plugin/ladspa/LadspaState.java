package dev.pedalhost.core.plugin.ladspa;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.FileTexts;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The saved state of a LADSPA or DSSI instance, which can be written as a JSON file.
 *
 * @param fileKeys the keys of the configuration whose values are known to be files
 * @param values the control values, which only a preset has
 * @param takesValues whether the program may set the controls, as it does when the user selects it
 */
record LadspaState(
        Map<String, String> configuration,
        Set<String> fileKeys,
        @Nullable DssiProgram program,
        Map<String, Float> values,
        boolean takesValues)
        implements Plugin.State {
    static final String STATE_FILE = "dssi.json";

    private static final int MAX_FILE_BYTES = 16 << 20;

    /** Reads the state that was saved into a folder. Returns null if the folder holds none for this plugin. */
    static @Nullable LadspaState readSaved(Path folder, String plugin) {
        Path file = folder.resolve(STATE_FILE);
        return Files.exists(file) ? read(file, plugin, Reason.REFUSED) : null;
    }

    /** Reads a state from a file. Returns null if the file belongs to another plugin. */
    static @Nullable LadspaState read(Path file, String plugin, Reason otherwise) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > MAX_FILE_BYTES) {
                throw new HostException(otherwise, "there is no preset or state in " + file);
            }
            JsonObject json = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
            return json.has("plugin")
                            && identityOf(json.get("plugin").getAsString()).equals(identityOf(plugin))
                    ? of(json, AtomicFiles.folderOf(file))
                    : null;
        } catch (IOException e) {
            throw new HostException(
                    otherwise, HostException.cannot("read " + file, e).explanation());
        } catch (JsonParseException
                | IllegalStateException
                | UnsupportedOperationException
                | IllegalArgumentException e) {
            throw new HostException(otherwise, file + " is no preset or state of a LADSPA or DSSI plugin");
        }
    }

    /**
     * Removes the library's folder and extension from a plugin URI, so that a state still matches after the library has
     * moved.
     */
    private static String identityOf(String uri) {
        return uri.replaceFirst("^(\\w+:)/(?:.*/)?([^/]*?)(?:\\.so)?(:[^/]*)$", "$1$2$3");
    }

    private static LadspaState of(JsonObject json, Path folder) {
        Map<String, String> configuration = new LinkedHashMap<>();
        members(json, "configuration")
                .forEach((key, value) -> configuration.put(
                        key, value.isJsonObject() ? fileIn(folder, value.getAsJsonObject()) : value.getAsString()));
        Map<String, Float> values = new LinkedHashMap<>();
        members(json, "values").forEach((symbol, value) -> values.put(symbol, value.getAsFloat()));
        values.values().removeIf(value -> !Float.isFinite(value));
        Set<String> fileKeys = new HashSet<>();
        members(json, "configuration").forEach((key, value) -> {
            if (value.isJsonObject() || FileTexts.isMediaPath(value.getAsString())) {
                fileKeys.add(key);
            }
        });
        return new LadspaState(
                configuration,
                fileKeys,
                json.has("program") ? DssiProgram.parse(json.get("program").getAsString()) : null,
                values,
                false);
    }

    private static Map<String, JsonElement> members(JsonObject json, String key) {
        return json.has(key) ? json.get(key).getAsJsonObject().asMap() : Map.of();
    }

    private static String fileIn(Path folder, JsonObject value) {
        if (!value.has("file")) {
            throw new JsonParseException("file");
        }
        return folder.resolve(value.get("file").getAsString())
                .toAbsolutePath()
                .normalize()
                .toString();
    }

    /**
     * Writes the state as JSON. If {@code replaced} is given, the file's folder will later take that one's place, and
     * the files that the configuration names are copied into it.
     */
    void write(Path file, String plugin, @Nullable String label, @Nullable Path replaced) {
        JsonObject json = new JsonObject();
        json.addProperty("plugin", plugin);
        if (label != null) {
            json.addProperty("label", label);
            JsonObject controls = new JsonObject();
            values.forEach(controls::addProperty);
            json.add("values", controls);
        }
        if (program != null) {
            json.addProperty("program", program.uri());
        }
        try {
            Path folder = Files.createDirectories(AtomicFiles.folderOf(file));
            JsonObject keys = new JsonObject();
            for (Map.Entry<String, String> entry : configuration.entrySet()) {
                JsonObject copy = replaced == null ? null : copyIn(entry.getKey(), entry.getValue(), folder, replaced);
                keys.add(
                        entry.getKey(),
                        copy != null
                                ? copy
                                : reference(
                                        entry.getKey(),
                                        entry.getValue(),
                                        Objects.requireNonNullElse(replaced, folder)));
            }
            json.add("configuration", keys);
            AtomicFiles.write(
                    file,
                    new GsonBuilder()
                                    .setPrettyPrinting()
                                    .disableHtmlEscaping()
                                    .create()
                                    .toJson(json) + "\n");
        } catch (IOException e) {
            throw HostException.cannot("write " + file, e);
        }
    }

    /**
     * Copies the file that a configuration value names into the folder, and returns its JSON entry, or null if the
     * value names no file.
     *
     * <p>DSSI does not say which values are files, so any value counts that is the path of one, absolute or within the
     * project directory. Each key gets its own subfolder, so that files can keep their names.
     */
    private @Nullable JsonObject copyIn(String key, String value, Path folder, Path replaced) throws IOException {
        Path file = Path.of(configuration.getOrDefault(LadspaFormat.PROJECT_DIRECTORY, ""))
                .resolve(value);
        String name = URLEncoder.encode(key, UTF_8).replace(".", "%2E") + "/" + file.getFileName();
        // If the original is gone, the copy from an earlier save is used.
        Path source = Files.exists(file) ? file : replaced.resolve(name);
        if (!file.isAbsolute() || !Files.isRegularFile(source)) {
            return null;
        }
        Files.createDirectories(AtomicFiles.folderOf(folder.resolve(name)));
        AtomicFiles.copyOrShare(source, folder.resolve(name), replaced.resolve(name));
        return fileEntry(name);
    }

    /**
     * Returns the JSON entry of a value whose file, if it names one, is not copied. A missing file that belongs in
     * {@code home} keeps its relative name, so that it can be put back after the folder has moved.
     */
    private JsonElement reference(String key, String value, Path home) {
        if (!fileKeys.contains(key)) {
            return new JsonPrimitive(value);
        }
        Path file = Path.of(value);
        return fileEntry(
                file.startsWith(home) && !Files.exists(file)
                        ? home.relativize(file).toString()
                        : value);
    }

    private static JsonObject fileEntry(String name) {
        JsonObject entry = new JsonObject();
        entry.addProperty("file", name);
        return entry;
    }

    void pack(PacketWriter out) {
        out.putMap(configuration, out::putText)
                .putList(fileKeys, out::putText)
                .putText(program == null ? "" : program.uri())
                .putMap(values, out::putFloat)
                .putFlag(takesValues);
    }

    static LadspaState unpack(PacketReader in) {
        Map<String, String> configuration = in.getMap(in::getText);
        if (configuration.values().stream().anyMatch(value -> value.indexOf(0) >= 0)) {
            throw PacketReader.malformed();
        }
        return new LadspaState(
                configuration,
                Set.copyOf(in.getList(in::getText)),
                DssiProgram.parse(in.getText()),
                in.getMap(in::getFloat),
                in.getFlag());
    }

    boolean isMissing(String key) {
        return fileKeys.contains(key) && !Files.exists(Path.of(configuration.getOrDefault(key, "")));
    }

    @Override
    public List<Path> missingFiles() {
        return configuration.entrySet().stream()
                .filter(entry -> isMissing(entry.getKey()))
                .map(entry -> Path.of(entry.getValue()))
                .distinct()
                .toList();
    }
}

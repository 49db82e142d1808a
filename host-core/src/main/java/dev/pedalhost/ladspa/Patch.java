package dev.pedalhost.ladspa;

import static java.util.Objects.requireNonNull;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.files.AtomicFiles;
import dev.pedalhost.format.Plugin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of an instance, in memory or as a JSON file.
 *
 * @param values none unless it is a preset
 * @param takesValues whether the program is to set the controls, as it does when it is chosen by hand
 */
record Patch(
        Map<String, String> configuration,
        @Nullable DssiProgram program,
        Map<String, Float> values,
        boolean takesValues)
        implements Plugin.State {
    private static final int LARGEST_FILE = 16 << 20;

    /** Null if the file is another plugin's. */
    static @Nullable Patch read(Path file, String plugin, Reason otherwise) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_FILE) {
                throw new HostException(otherwise, "there is no preset or state in " + file);
            }
            JsonObject json = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
            return String.valueOf(json.get("plugin")).equals(new JsonPrimitive(plugin).toString())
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

    private static Patch of(JsonObject json, Path folder) {
        Map<String, String> configuration = new LinkedHashMap<>();
        members(json, "configuration")
                .forEach((key, value) -> configuration.put(
                        key, value.isJsonObject() ? fileIn(folder, value.getAsJsonObject()) : value.getAsString()));
        Map<String, Float> values = new LinkedHashMap<>();
        members(json, "values").forEach((symbol, value) -> values.put(symbol, value.getAsFloat()));
        values.values().removeIf(value -> !Float.isFinite(value));
        return new Patch(
                configuration,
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
        return folder.resolve(value.get("file").getAsString()).normalize().toString();
    }

    /** With {@code replaced}, the folder that this one is to become, the files that values name are copied in. */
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
            Set<String> taken = new HashSet<>(Set.of(String.valueOf(file.getFileName())));
            for (Map.Entry<String, String> entry : configuration.entrySet()) {
                Path named = replaced == null ? null : fileNamedBy(entry.getValue(), replaced);
                keys.add(
                        entry.getKey(),
                        named == null
                                ? new JsonPrimitive(entry.getValue())
                                : copyIn(named, folder, requireNonNull(replaced), taken));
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

    /** DSSI does not say which values are files, so any that names one, perhaps in the project directory, counts. */
    private @Nullable Path fileNamedBy(String value, Path replaced) {
        Path file = Path.of(configuration.getOrDefault(LadspaFormat.PROJECT_DIRECTORY, ""))
                .resolve(value);
        // An earlier save has a copy, even if the original has gone since.
        Path source = Files.exists(file) ? file : replaced.resolve(String.valueOf(file.getFileName()));
        return file.isAbsolute() && Files.isRegularFile(source) ? source : null;
    }

    private static JsonObject copyIn(Path source, Path folder, Path replaced, Set<String> taken) throws IOException {
        String name = String.valueOf(source.getFileName());
        for (int number = 2; !taken.add(name); number++) {
            name = number + "-" + source.getFileName();
        }
        AtomicFiles.copyOrShare(source, folder.resolve(name), replaced.resolve(name));
        JsonObject entry = new JsonObject();
        entry.addProperty("file", name);
        return entry;
    }

    @Override
    public void close() {}
}

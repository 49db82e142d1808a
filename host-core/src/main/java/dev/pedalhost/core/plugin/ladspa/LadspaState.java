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
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of an instance, in memory or as a JSON file.
 *
 * @param values none unless it is a preset
 * @param takesValues whether the program is to set the controls, as it does when it is chosen by hand
 */
record LadspaState(
        Map<String, String> configuration,
        @Nullable DssiProgram program,
        Map<String, Float> values,
        boolean takesValues)
        implements Plugin.State {
    private static final int MAX_FILE_BYTES = 16 << 20;

    /** Null if the file is another plugin's. */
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

    /** A plugin is the same wherever its library is. */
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
        return new LadspaState(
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
            for (Map.Entry<String, String> entry : configuration.entrySet()) {
                JsonObject copy = replaced == null ? null : copyIn(entry.getKey(), entry.getValue(), folder, replaced);
                keys.add(entry.getKey(), copy == null ? new JsonPrimitive(entry.getValue()) : copy);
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
     * DSSI does not say which values are files, so any that names one, perhaps in the project directory, counts. Each key
     * has a folder, so that files keep their names. Null if the value is no file.
     */
    private @Nullable JsonObject copyIn(String key, String value, Path folder, Path replaced) throws IOException {
        Path file = Path.of(configuration.getOrDefault(LadspaFormat.PROJECT_DIRECTORY, ""))
                .resolve(value);
        String name = URLEncoder.encode(key, UTF_8).replace(".", "%2E") + "/" + file.getFileName();
        Path source = Files.exists(file) ? file : replaced.resolve(name); // an earlier copy outlasts the original
        if (!file.isAbsolute() || !Files.isRegularFile(source)) {
            return null;
        }
        Files.createDirectories(AtomicFiles.folderOf(folder.resolve(name)));
        AtomicFiles.copyOrShare(source, folder.resolve(name), replaced.resolve(name));
        JsonObject entry = new JsonObject();
        entry.addProperty("file", name);
        return entry;
    }

    @Override
    public void close() {}
}

package dev.pedalhost.core.plugin.clap;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The saved state of a CLAP instance, which can be written as a JSON file.
 *
 * @param plugin the plugin's id
 * @param ids the id of each parameter, by the symbol that it had
 * @param values the control values, which only a preset has
 * @param data the plugin's own bytes, in Base64
 */
record ClapState(String plugin, Map<String, Integer> ids, Map<String, Float> values, String data)
        implements Plugin.State {
    static final String FILE = "clap.json";

    private static final Gson JSON =
            new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();
    private static final int MAX_FILE_BYTES = 80 << 20;

    ClapState {
        requireNonNull(plugin);
        // These also refuse a file's nulls and bad Base64.
        Stream.concat(ids.values().stream(), values.values().stream()).forEach(Objects::requireNonNull);
        Base64.getDecoder().decode(data);
    }

    byte[] bytes() {
        return Base64.getDecoder().decode(data);
    }

    /** Reads the state that was saved into a folder. Returns null if the folder holds none for this plugin. */
    static @Nullable ClapState readSaved(Path folder, String plugin) {
        ClapState state = Files.exists(folder.resolve(FILE)) ? read(folder.resolve(FILE), Reason.REFUSED) : null;
        return state != null && state.plugin.equals(plugin) ? state : null;
    }

    static ClapState read(Path file, Reason otherwise) {
        String text;
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > MAX_FILE_BYTES) {
                throw new HostException(otherwise, "there is no preset or state in " + file);
            }
            text = Files.readString(file);
        } catch (IOException e) {
            throw new HostException(
                    otherwise, HostException.cannot("read " + file, e).explanation());
        }
        try {
            return requireNonNull(JSON.fromJson(text, ClapState.class));
        } catch (RuntimeException e) { // Gson wraps what the constructor throws in no narrower type.
            throw new HostException(otherwise, file + " is no preset or state of a CLAP plugin");
        }
    }

    void write(Path file) {
        try {
            Files.createDirectories(AtomicFiles.folderOf(file));
            AtomicFiles.write(file, JSON.toJson(this) + "\n");
        } catch (IOException e) {
            throw HostException.cannot("write " + file, e);
        }
    }

    /** Returns the present symbol of each parameter that had another. */
    Map<String, String> renames(Map<String, Integer> present) {
        Map<Integer, String> symbols = new HashMap<>();
        present.forEach((symbol, id) -> symbols.put(id, symbol));
        Map<String, String> renames = new HashMap<>();
        ids.forEach((symbol, id) -> renames.put(symbol, symbols.getOrDefault(id, symbol)));
        renames.entrySet().removeIf(each -> each.getKey().equals(each.getValue()));
        return renames;
    }

    /** Returns this state with its values under the present symbols. */
    ClapState updated(Map<String, Integer> present) {
        Map<String, String> renames = renames(present);
        Map<String, Float> renamed = new LinkedHashMap<>();
        values.forEach((symbol, value) -> renamed.put(renames.getOrDefault(symbol, symbol), value));
        renamed.values().removeIf(value -> !Float.isFinite(value));
        return new ClapState(plugin, present, renamed, data);
    }

    void pack(PacketWriter out) {
        out.putText(plugin)
                .putMap(ids, out::putInt)
                .putMap(values, out::putFloat)
                .putBytes(bytes());
    }

    static ClapState unpack(PacketReader in) {
        return new ClapState(
                in.getText(),
                in.getMap(in::getInt),
                in.getMap(in::getFloat),
                Base64.getEncoder().encodeToString(in.getBytes()));
    }
}

package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.FileTexts;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A plugin state or preset, copied into Java's memory. URIDs are the same in the whole process, so any host can use it.
 *
 * @param entries what the plugin has stored, by the URI of each key
 * @param folder the folder of saved state that this was read from, or null if it came from elsewhere
 * @param textKeys the keys that the plugin declares as properties with a text, and so never names a file with
 */
record Lv2State(
        Map<String, Float> values,
        Map<String, StateValue> entries,
        @Nullable StateFolder folder,
        Set<String> textKeys) implements Plugin.State {
    /**
     * The start of a key that the host adds to a saved state. The rest is a key whose string names a file, and the value
     * is the path of the link to or copy of that file. Other hosts and older releases see only the string.
     */
    static final String FILE_OF = "urn:pedalhost:file-of:";

    /** Makes the state that was read from a file, with each string that names a saved file pointed at that file. */
    static Lv2State ofSaved(
            Map<String, Float> values,
            Map<String, StateValue> saved,
            @Nullable StateFolder folder,
            Set<String> textKeys) {
        Map<String, StateValue> entries = new LinkedHashMap<>();
        saved.forEach((key, value) -> {
            StateValue copy = saved.get(FILE_OF + key);
            Path file = copy == null || !value.isString() ? null : locate(copy.text(), folder);
            if (!key.startsWith(FILE_OF)) {
                // If the copy has gone, the original is used; if both have, the copy is the one to put back.
                boolean usesCopy = file != null && (Files.exists(file) || !exists(value.text()));
                entries.put(key, usesCopy ? value.withText(String.valueOf(file)) : value);
            }
        });
        return new Lv2State(values, entries, folder, textKeys);
    }

    private static boolean exists(String path) {
        Path file = FileTexts.absolutePath(path);
        return file != null && Files.exists(file);
    }

    private static @Nullable Path locate(String name, @Nullable StateFolder folder) {
        try {
            return folder == null || name.isEmpty() ? FileTexts.absolutePath(name) : folder.resolve(name);
        } catch (IOException | InvalidPathException e) {
            return null;
        }
    }

    void pack(PacketWriter out) {
        out.putMap(values, out::putFloat)
                .putMap(entries, value -> value.pack(out))
                .putFlag(folder != null)
                .putPath(folder == null ? Path.of("") : folder.path())
                .putList(textKeys, out::putText);
    }

    static Lv2State unpack(PacketReader in) {
        Map<String, Float> values = in.getMap(in::getFloat);
        Map<String, StateValue> entries = in.getMap(() -> StateValue.unpack(in));
        boolean hasFolder = in.getFlag();
        Path folder = in.getPath();
        return new Lv2State(
                values, entries, hasFolder ? new StateFolder(folder) : null, Set.copyOf(in.getList(in::getText)));
    }

    Lv2State withEntries(Map<String, StateValue> others) {
        return new Lv2State(values, others, folder, textKeys);
    }

    @Override
    public @Nullable Lv2State withFile(String plugin, String property, String file) {
        String key = Quirks.stateKeyOf(plugin, property);
        if (key == null) {
            return null;
        }
        Map<String, StateValue> changed = new LinkedHashMap<>(entries);
        changed.put(key, StateValue.path(file));
        return withEntries(changed);
    }

    /** Returns the file that an entry names, in a path or in a plain string, or null if it names none. */
    @Nullable
    Path fileOf(String key) {
        StateValue value = entries.get(key);
        boolean isFile =
                value != null && (value.isPath() || (!textKeys.contains(key) && FileTexts.isMediaPath(value.text())));
        return isFile ? locate(requireNonNull(value).text(), folder) : null;
    }

    /** Returns the entries with each file named by its absolute path, so that they hold outside the state's folder. */
    Map<String, StateValue> absoluteEntries() {
        Map<String, StateValue> absolute = new LinkedHashMap<>();
        entries.forEach((key, value) -> {
            Path file = fileOf(key);
            absolute.put(key, file == null ? value : value.withText(file.toString()));
        });
        return absolute;
    }

    /** Returns the files that do not exist, by key. For a dangling link, that is the file that it leads to. */
    Map<String, Path> missingByKey() {
        Map<String, Path> missing = new LinkedHashMap<>();
        for (String key : entries.keySet()) {
            Path file = fileOf(key);
            if (file != null && !Files.exists(file)) {
                missing.put(key, targetOf(file));
            }
        }
        return missing;
    }

    private static Path targetOf(Path file) {
        try {
            return Files.isSymbolicLink(file)
                    ? AtomicFiles.folderOf(file)
                            .toRealPath()
                            .resolve(Files.readSymbolicLink(file))
                            .normalize()
                    : file;
        } catch (IOException e) {
            return file;
        }
    }

    @Override
    public Map<String, PropertyValue> properties(List<PropertyInfo> wanted) {
        Map<String, PropertyValue> properties = new LinkedHashMap<>();
        for (PropertyInfo property : wanted) {
            String key = entries.keySet().stream()
                    .filter(each -> Quirks.isKeyOf(each, property.uri()))
                    .findFirst()
                    .orElse("");
            StateValue stored = entries.get(key);
            Path file = fileOf(key);
            PropertyValue value = stored == null ? null : Atoms.valueOf(stored.type(), stored.body());
            if (value != null && (file == null || Files.exists(file))) {
                properties.put(property.uri(), value);
            }
        }
        return properties;
    }

    @Override
    public List<Path> missingFiles() {
        return missingByKey().values().stream().distinct().toList();
    }
}

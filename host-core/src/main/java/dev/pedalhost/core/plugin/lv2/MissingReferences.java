package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.PropertyValue;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The entries of the last restored state whose files were missing. A plugin drops such an entry, so the host puts it
 * back into each capture and save, until the plugin is given something else in its place. It is thread-safe.
 */
final class MissingReferences {
    /** {@code fallbacks} are the texts that the plugin may store after it has failed to load the file. */
    private record Reference(Path file, StateValue value, Set<String> fallbacks) {}

    private final Map<String, Reference> byKey = new LinkedHashMap<>();

    /**
     * The state's other entries, for as long as the plugin has not taken them. A convolver that cannot load its file
     * drops its gains too, and would refuse the file without them.
     */
    private final Map<String, StateValue> companions = new LinkedHashMap<>();

    private Map<String, StateValue> storedBefore = Map.of();

    /** Replaces all references with those of a state. {@code before} is what the plugin stored before that restore. */
    synchronized void replace(Lv2State state, Map<String, Path> missing, Map<String, StateValue> before) {
        byKey.clear();
        companions.clear();
        storedBefore = before;
        if (!missing.isEmpty()) {
            companions.putAll(state.absoluteEntries());
            companions.keySet().removeAll(missing.keySet());
        }
        missing.forEach((key, file) -> {
            StateValue value = requireNonNull(state.entries().get(key));
            StateValue earlier = before.get(key);
            List<String> unchanged = List.of("", value.text(), file.toString(), earlier == null ? "" : earlier.text());
            byKey.put(key, new Reference(file, value.withText(file.toString()), Set.copyOf(unchanged)));
        });
    }

    synchronized boolean isEmpty() {
        return byKey.isEmpty();
    }

    /** Forgets a reference, unless {@code value} names the same file again. */
    synchronized void noteSet(String key, PropertyValue value) {
        companions.remove(key);
        Reference reference = byKey.get(key);
        if (reference != null
                && !(value instanceof PropertyValue.Text text
                        && text.text().equals(reference.value().text()))) {
            byKey.remove(key);
        }
    }

    /** Forgets the references in whose place the plugin now stores another file, such as one chosen in its window. */
    synchronized void noteStored(Map<String, StateValue> stored) {
        stored.forEach((key, value) -> {
            if (!value.equals(storedBefore.get(key))) {
                companions.remove(key);
            }
            Reference reference = byKey.get(key);
            if (reference != null && !reference.fallbacks().contains(value.text())) {
                byKey.remove(key);
            }
        });
    }

    synchronized void forget(String key) {
        companions.remove(key);
        byKey.remove(key);
    }

    /** Returns the entries to put in the place of the plugin's own. */
    synchronized Map<String, StateValue> entries() {
        Map<String, StateValue> entries = new LinkedHashMap<>(byKey.isEmpty() ? Map.of() : companions);
        byKey.forEach((key, reference) -> entries.put(key, reference.value()));
        return entries;
    }

    List<Path> files() {
        List<Path> files;
        synchronized (this) {
            files = byKey.values().stream().map(Reference::file).distinct().toList();
        }
        return files.stream().filter(file -> !Files.exists(file)).toList();
    }
}

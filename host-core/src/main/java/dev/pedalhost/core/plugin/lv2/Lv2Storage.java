package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.plugin.FileTexts;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.StateExtension;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Saves and restores one LV2 instance's state and presets. */
final class Lv2Storage implements StateExtension, PresetExtension {
    private final World world;
    private final Presets presets;
    private final Description description;
    private final StateAccess state;
    private final Node node;
    private final @Nullable Worker worker;
    private final PathFeatures paths;
    private final Consumer<String> warnings;
    private final BooleanSupplier settled;
    private final MissingReferences missing = new MissingReferences();

    /** A state that has been restored, and the count of the node's runs at that time. */
    private record Restored(Lv2State state, int runs) {}

    /** The last restored state, until the plugin is known to have taken it in. */
    private volatile @Nullable Restored pending;

    /** The paths that a warning has been given for, so that each autosave does not repeat it. */
    private final Set<Path> warnedOf = new HashSet<>();

    /** The copy that the last saves have made of each file, which stands in if the original is deleted. */
    private final Map<Path, Path> savedCopies = new HashMap<>();

    Lv2Storage(
            World world,
            Presets presets,
            Description description,
            StateAccess state,
            Node node,
            @Nullable Worker worker,
            PathFeatures paths,
            BooleanSupplier settled,
            Consumer<String> warnings) {
        this.settled = settled;
        this.world = world;
        this.presets = presets;
        this.description = description;
        this.state = state;
        this.node = node;
        this.worker = worker;
        this.paths = paths;
        this.warnings = warnings;
    }

    @Override
    public Plugin.State capture() {
        Map<String, StateValue> waiting = pendingEntries();
        Map<String, StateValue> entries = state.save(null);
        missing.noteStored(entries);
        entries.putAll(waiting);
        entries.putAll(missing.entries());
        entries.replaceAll((key, value) -> withSavedCopy(value));
        return new Lv2State(Map.of(), entries, null, description.textProperties());
    }

    /**
     * Returns the entries of a restored state that the plugin cannot store yet. One that loads in its worker takes the
     * result in a run, and a stopped or inactive plugin may never get one.
     */
    private Map<String, StateValue> pendingEntries() {
        Restored last = pending;
        if (last == null || settled.getAsBoolean() || node.memory().runs() != last.runs()) {
            pending = null;
            return Map.of();
        }
        return last.state().absoluteEntries();
    }

    private StateValue withSavedCopy(StateValue value) {
        Path file = FileTexts.absolutePath(value.text());
        Path copy = file == null ? null : savedCopies.get(file);
        return copy != null && !Files.exists(file) && Files.exists(copy) ? value.withText(copy.toString()) : value;
    }

    @Override
    public List<Path> missingFiles() {
        return missing.files();
    }

    /** Notes that the user has set a property, which replaces a missing file under the same key. Any thread. */
    void noteSet(String property, PropertyValue value) {
        missing.noteSet(property, value);
        pending = null;
    }

    @Override
    public Plugin.State readPreset(String uri) {
        try (LilvState preset = presets.read(uri)) {
            return preset.copy(null, description.textProperties());
        }
    }

    @Override
    public Plugin.@Nullable State read(Path folder) {
        return LilvState.readSaved(world, folder, description.info().uri(), description.textProperties());
    }

    @Override
    public boolean needsPause(Plugin.State saved) {
        return !((Lv2State) saved).entries().isEmpty()
                && !description.features().contains(Uris.STATE + "threadSafeRestore");
    }

    @Override
    public void restore(Plugin.State saved, Runnable setControls) {
        Lv2State lv2 = (Lv2State) saved;
        if (lv2.entries().isEmpty()) {
            setControls.run();
        } else if (needsPause(saved)) {
            Worker.exclusively(worker, node, () -> {
                restoreEntries(lv2);
                setControls.run();
            });
        } else if (worker == null) {
            restoreEntries(lv2);
            setControls.run();
        } else {
            // The plugin plays on while its worker loads the state. That work cannot start before the values wait for
            // it.
            worker.whileIdle(() -> {
                restoreEntries(lv2);
                node.deferControls();
                setControls.run();
            });
        }
    }

    private void restoreEntries(Lv2State saved) {
        int runs = node.memory().runs();
        offer(saved);
        pending = new Restored(saved, runs);
    }

    private void offer(Lv2State saved) {
        Map<String, Path> gone = saved.missingByKey();
        if (gone.isEmpty()) {
            state.restore(saved);
            missing.replace(saved, gone, Map.of());
            return;
        }
        Map<String, StateValue> before = storedIfPossible();
        try {
            state.restore(saved);
        } catch (HostException refusal) {
            // The plugin may have stopped at the missing file, so it is offered the other entries alone.
            Map<String, StateValue> others = new LinkedHashMap<>(saved.entries());
            others.keySet().removeAll(gone.keySet());
            try {
                state.restore(saved.withEntries(others));
            } catch (HostException e) {
                warnings.accept(e.explanation() + ", which lacks "
                        + gone.values().iterator().next());
            }
        }
        missing.replace(saved, gone, before);
    }

    private Map<String, StateValue> storedIfPossible() {
        try {
            return state.save(null);
        } catch (HostException e) {
            return Map.of();
        }
    }

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        save(new StateFolder(folder), file, label, values);
    }

    @Override
    public void save(Path folder) {
        save(new StateFolder(folder), Lv2Plugin.STATE_FILE, null, Map.of());
    }

    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        save(new StateFolder(folder, replaced), Lv2Plugin.STATE_FILE, null, Map.of());
    }

    private void save(StateFolder folder, String file, @Nullable String label, Map<String, Float> values) {
        try {
            Files.createDirectories(folder.path());
            // This call makes lilv read the plugin again if its bundle was reloaded.
            Lilv.lilv_plugin_get_num_ports(description.plugin());
            Map<String, StateValue> entries = entriesFor(folder);
            try (LilvState saved = LilvState.of(description.plugin(), entries, values)) {
                if (label != null) {
                    Lilv.lilv_state_set_label(saved.borrow(), label);
                }
                folder.write(file, draft -> {
                    write(saved, draft, file);
                    makeAbsolute(draft.resolve(file), entries.values());
                });
            }
            savedCopies.putAll(folder.finalCopies());
        } catch (IOException e) {
            throw HostException.cannot("write " + folder.path().resolve(file), e);
        }
    }

    /** Returns the entries to save, and has the folder take in the files that they name. */
    private Map<String, StateValue> entriesFor(StateFolder folder) throws IOException {
        if (!missing.isEmpty()) {
            missing.noteStored(storedIfPossible());
            // These take their names first, since the plugin may still hold an earlier file of the same name.
            for (Path file : missing.files()) {
                paths.adopt(folder, file);
            }
        }
        Map<String, StateValue> waiting = pendingEntries();
        Map<String, StateValue> entries = state.save(folder);
        // A file that the plugin has just written takes the place of the missing one.
        entries.forEach((key, value) -> {
            if (folder.wasMadeByPlugin(value.text())) {
                missing.forget(key);
            }
        });
        entries.putAll(waiting);
        entries.putAll(missing.entries());
        Set<String> textKeys = description.textProperties();
        for (String key : List.copyOf(entries.keySet())) {
            StateValue value = withSavedCopy(requireNonNull(entries.get(key)));
            Path file = textKeys.contains(key) ? null : FileTexts.absolutePath(value.text());
            if (file == null) {
                continue;
            }
            // A plain string is taken for a file only by its ending, so that no text can pull a private file into a
            // board.
            boolean isFile = value.isPath() || FileTexts.isMediaPath(value.text());
            String name = isFile ? paths.adopt(folder, file) : value.text();
            if (name.startsWith("/")) {
                warnOfOutsider(folder, file, isFile);
            } else if (value.isPath()) {
                entries.put(key, value.withText(name));
            } else {
                entries.put(Lv2State.FILE_OF + key, StateValue.path(name));
            }
        }
        return entries;
    }

    private void warnOfOutsider(StateFolder folder, Path file, boolean isFile) {
        if (folder.takesCopies()
                && file.getNameCount() > 0
                && (Files.exists(file) || (isFile && !missing.files().contains(file)))
                && warnedOf.add(file)) {
            warnings.accept(description.info().summary().name() + " names " + file
                    + (Files.exists(file)
                            ? ", which is not copied into the board; another machine needs it at the same place"
                            : ", which is gone; the board keeps its path"));
        }
    }

    private void write(LilvState saved, Path folder, String file) throws IOException {
        if (Lilv.lilv_state_save(world.borrow(), Urids.MAP, Urids.UNMAP, saved.borrow(), null, folder.toString(), file)
                != 0) {
            throw new IOException("the file cannot be created");
        }
    }

    /** Writes the paths that lead out of the folder in full. lilv makes them relative to the draft, which is about to move. */
    private static void makeAbsolute(Path turtle, Collection<StateValue> values) throws IOException {
        Set<String> outside = values.stream()
                .filter(StateValue::isPath)
                .map(StateValue::text)
                .filter(path -> path.startsWith("/"))
                .collect(Collectors.toSet());
        if (outside.isEmpty()) {
            return;
        }
        // Latin-1 carries every byte through unchanged.
        String text = Pattern.compile("<(\\.\\./[^>\\s]*)>")
                .matcher(Files.readString(turtle, StandardCharsets.ISO_8859_1))
                .replaceAll(reference -> {
                    Path named = FileUris.fileOf("file://" + turtle.toUri().getRawPath() + "/../" + reference.group(1));
                    Path file = named == null ? null : named.normalize();
                    boolean known = file != null
                            && outside.stream()
                                    .anyMatch(path -> Path.of(path).normalize().equals(file));
                    return Matcher.quoteReplacement(
                            known ? "<" + requireNonNull(file).toUri() + ">" : reference.group());
                });
        Files.writeString(turtle, text, StandardCharsets.ISO_8859_1);
    }
}

package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.FileTexts;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.ProgramExtension;
import dev.pedalhost.core.plugin.StateExtension;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One instance's presets and, for DSSI, its configuration and programs, which are its state. */
final class LadspaSettings implements StateExtension, PresetExtension, ConfigureExtension, ProgramExtension {

    private final Descriptor descriptor;
    private final Node node;
    private final Pointer handle;
    private final LadspaProcessor processor;

    // These values are immutable and are replaced as a whole, so that any thread can read them.
    private volatile Map<String, String> configuration = Map.of();
    private volatile Map<DssiProgram, String> programs = Map.of();
    private volatile @Nullable DssiProgram program;

    /** The keys of the last restored state whose files were missing. Saves keep them until they are set again. */
    private volatile Map<String, String> missing = Map.of();

    /** The program of the last restored state, if the plugin lacks it because a file is missing. */
    private volatile @Nullable DssiProgram missingProgram;

    LadspaSettings(Descriptor descriptor, Node node, Pointer handle, LadspaProcessor processor) {
        this.descriptor = descriptor;
        this.node = node;
        this.handle = handle;
        this.processor = processor;
    }

    private String uri() {
        return node.info().uri();
    }

    /**
     * Reads the list of programs again. If it has changed, the plugin may have moved to another program, so one is
     * selected again.
     */
    void rereadPrograms(boolean takesValues) {
        Map<DssiProgram, String> before = programs;
        programs = descriptor.programs(handle);
        DssiProgram present = program;
        if (programs.isEmpty()) {
            program = null;
        } else if (!programs.equals(before)) {
            select(
                    present != null && programs.containsKey(present)
                            ? present
                            : programs.keySet().iterator().next(),
                    takesValues);
        }
    }

    private void select(DssiProgram wanted, boolean takesValues) {
        node.whilePaused(() -> processor.select(wanted, takesValues));
        program = wanted;
    }

    @Override
    public String configure(String key, String value) {
        if (!descriptor.isConfigurable()) {
            throw HostException.refused(uri() + " takes no configuration");
        }
        if (key.isEmpty() || (key + value).indexOf(0) >= 0) {
            throw HostException.refused("a key cannot be empty, and neither it nor a value can hold a NUL");
        }
        String answer = Natives.keepingFloatMode(() -> descriptor.configure(handle, key, value));
        // An error for the project directory is ignored, because plugins that have no use for that key call it unknown.
        boolean isProject = key.equals(LadspaFormat.PROJECT_DIRECTORY);
        if (!answer.isEmpty() && !isProject && !answer.matches("(?is)(\\w+:? )?warning\\b.*")) {
            // The plugin may have dropped the programs that it had.
            rereadPrograms(false);
            throw HostException.refused(uri() + " refused '" + key + "': " + answer);
        }
        // The project directory goes first, so that it is restored before the other keys.
        Map<String, String> next = new LinkedHashMap<>(isProject ? Map.of(key, value) : Map.of());
        next.putAll(configuration);
        next.put(key, value);
        configuration = Collections.unmodifiableMap(next);
        if (missing.containsKey(key) && !value.equals(missing.get(key))) {
            Map<String, String> others = new LinkedHashMap<>(missing);
            others.remove(key);
            missing = Collections.unmodifiableMap(others);
        }
        rereadPrograms(false);
        return isProject ? "" : answer;
    }

    @Override
    public Map<String, String> configuration() {
        return configuration;
    }

    @Override
    public List<PresetInfo> programs() {
        return programs.entrySet().stream()
                .map(each -> new PresetInfo(each.getKey().uri(), each.getValue()))
                .toList();
    }

    @Override
    public String program() {
        DssiProgram present = program;
        return present == null ? "" : present.uri();
    }

    /** Reads the processor's report of a MIDI program change. A program that the plugin lacks gives no event. */
    List<HostEvent> decode(int instance, ByteBuffer message) {
        DssiProgram chosen = DssiProgram.read(message);
        if (!programs.containsKey(chosen)) {
            return List.of();
        }
        program = chosen;
        missingProgram = null;
        return List.of(new HostEvent.ProgramSelected(instance, chosen.uri()));
    }

    @Override
    public boolean hasState() {
        return descriptor.isConfigurable() || descriptor.hasPrograms();
    }

    @Override
    public LadspaState capture() {
        return stateWith(Map.of());
    }

    private LadspaState stateWith(Map<String, Float> values) {
        Map<String, String> keys = new LinkedHashMap<>(configuration);
        keys.putAll(missing);
        Set<String> fileKeys = new HashSet<>(missing.keySet());
        keys.forEach((key, value) -> {
            Path file = FileTexts.absolutePath(value);
            if (file != null && (Files.isRegularFile(file) || FileTexts.isMediaPath(value))) {
                fileKeys.add(key);
            }
        });
        DssiProgram lacking = missing.isEmpty() ? null : missingProgram;
        return new LadspaState(keys, fileKeys, lacking != null ? lacking : program, values, false);
    }

    @Override
    public List<Path> missingFiles() {
        return missing.values().stream()
                .map(Path::of)
                .filter(file -> !Files.exists(file))
                .distinct()
                .toList();
    }

    @Override
    public Plugin.State readPreset(String uri) {
        DssiProgram wanted = DssiProgram.parse(uri);
        if (wanted != null && programs.containsKey(wanted)) {
            return new LadspaState(Map.of(), Set.of(), wanted, Map.of(), true);
        }
        Path file = FileUris.fileOf(uri);
        if (file == null) {
            throw new HostException(
                    uri.contains(":") ? Reason.PRESET_NOT_LOADABLE : Reason.MALFORMED_PRESET_URI,
                    uri() + " has no preset " + uri + "; its presets are program:BANK:NUMBER and file:///...",
                    uri,
                    programs.keySet().stream().map(DssiProgram::uri).toList());
        }
        LadspaState preset = LadspaState.read(file, uri(), Reason.PRESET_NOT_LOADABLE);
        if (preset == null) {
            throw new HostException(Reason.PRESET_NOT_LOADABLE, file + " is not for " + uri());
        }
        return preset;
    }

    @Override
    public Plugin.@Nullable State read(Path folder) {
        return LadspaState.readSaved(folder, uri());
    }

    @Override
    public boolean needsPause(Plugin.State state) {
        return false; // it pauses by itself, for less time
    }

    /** Configures the plugin while it plays, as DSSI allows, and pauses it only for the program and the controls. */
    @Override
    public void restore(Plugin.State state, Runnable setControls) {
        LadspaState before = capture();
        try {
            apply((LadspaState) state, setControls);
        } catch (HostException e) {
            apply(before, () -> {});
            throw e;
        }
    }

    private void apply(LadspaState state, Runnable setControls) {
        Map<String, String> gone = new LinkedHashMap<>();
        state.configuration().forEach((key, value) -> {
            if (state.isMissing(key)) {
                gone.put(key, value);
            } else {
                configure(key, value);
            }
        });
        if (!state.takesValues()) { // Choosing a program leaves the configuration as it is.
            missing = Collections.unmodifiableMap(gone);
        }
        missingProgram = gone.isEmpty() ? null : state.program();
        node.whilePaused(() -> {
            if (state.program() != null && programs.containsKey(state.program())) {
                select(state.program(), state.takesValues());
            }
            setControls.run();
        });
    }

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        stateWith(values).write(folder.resolve(file), uri(), label, null);
    }

    @Override
    public void save(Path folder) {
        capture().write(folder.resolve(LadspaState.STATE_FILE), uri(), null, null);
    }

    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        capture().write(folder.resolve(LadspaState.STATE_FILE), uri(), null, replaced);
    }
}

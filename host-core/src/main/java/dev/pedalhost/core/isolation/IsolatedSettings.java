package dev.pedalhost.core.isolation;

import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.LicenceExtension;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.ProgramExtension;
import dev.pedalhost.core.plugin.PropertyExtension;
import dev.pedalhost.core.plugin.StateExtension;
import dev.pedalhost.core.plugin.TextExtension;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The state, presets, properties and other settings of an isolated plugin, each passed on to its process. */
final class IsolatedSettings
        implements StateExtension,
                PresetExtension,
                PropertyExtension,
                ConfigureExtension,
                ProgramExtension,
                LicenceExtension,
                TextExtension {
    private final IsolatedPlugin plugin;
    private final Format format;
    private final String uri;

    IsolatedSettings(IsolatedPlugin plugin, Format format, String uri) {
        this.plugin = plugin;
        this.format = format;
        this.uri = uri;
    }

    private PacketWriter pack(Plugin.State state) {
        PacketWriter out = new PacketWriter();
        format.writeState(state, out);
        return out;
    }

    @Override
    public boolean hasState() {
        return plugin.facts().hasState();
    }

    @Override
    public Plugin.State capture() {
        return format.readState(plugin.call(Op.CAPTURE, new PacketWriter()));
    }

    @Override
    public Plugin.@Nullable State read(Path folder) {
        PacketReader reply = plugin.call(Op.READ_STATE, new PacketWriter().putPath(folder));
        return reply.getFlag() ? format.readState(reply) : null;
    }

    @Override
    public boolean needsPause(Plugin.State state) {
        return plugin.call(Op.NEEDS_PAUSE, pack(state)).getFlag();
    }

    @Override
    public void restore(Plugin.State state, Runnable setControls) {
        plugin.call(Op.RESTORE, pack(state), setControls);
    }

    @Override
    public List<Path> missingFiles() {
        return plugin.facts().missingFiles().stream()
                .filter(file -> !Files.exists(file))
                .toList();
    }

    @Override
    public void save(Path folder) {
        plugin.call(Op.SAVE, new PacketWriter().putPath(folder));
    }

    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        plugin.call(Op.SAVE_WITH_FILES, new PacketWriter().putPath(folder).putPath(replaced));
    }

    /** Reads a preset here if the format can, because only the host has read all bundles. */
    @Override
    public Plugin.State readPreset(String preset) {
        Plugin.State state = format.readPreset(uri, preset);
        return state != null
                ? state
                : format.readState(plugin.call(Op.READ_PRESET, new PacketWriter().putText(preset)));
    }

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        PacketWriter out = new PacketWriter();
        plugin.call(
                Op.SAVE_PRESET, out.putText(label).putPath(folder).putText(file).putMap(values, out::putFloat));
    }

    @Override
    public void setProperty(String property, PropertyValue value) {
        format.checkProperty(value);
        plugin.tell(Op.SET_PROPERTY, Packing.putProperty(new PacketWriter().putText(property), value));
    }

    @Override
    public void requestProperty(@Nullable String property) {
        plugin.tell(Op.REQUEST_PROPERTY, new PacketWriter().putText(property == null ? "" : property));
    }

    @Override
    public String configure(String key, String value) {
        return plugin.call(Op.CONFIGURE, new PacketWriter().putText(key).putText(value))
                .getText();
    }

    @Override
    public Map<String, String> configuration() {
        return plugin.facts().configuration();
    }

    @Override
    public List<PresetInfo> programs() {
        return plugin.facts().programs();
    }

    @Override
    public String program() {
        return plugin.facts().program();
    }

    @Override
    public String textOf(int port, float value) {
        return plugin.call(Op.VALUE_TEXT, new PacketWriter().putInt(port).putFloat(value))
                .getText();
    }

    @Override
    public String licensee() {
        return plugin.call(Op.LICENSEE, new PacketWriter()).getText();
    }
}

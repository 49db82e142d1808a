package dev.pedalhost.core.isolation;

import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.LicenceExtension;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.ProgramExtension;
import dev.pedalhost.core.plugin.PropertyExtension;
import dev.pedalhost.core.plugin.StateExtension;
import dev.pedalhost.core.plugin.TextExtension;
import dev.pedalhost.core.plugin.WindowExtension;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What any thread of the host may ask of a plugin without waiting. Its process sends a new copy after each change.
 *
 * @param extensions those of {@link #EXTENSIONS} that the plugin has
 */
record Facts(
        List<Class<? extends Plugin.Extension>> extensions,
        boolean hasState,
        boolean canRunUnheard,
        boolean canRunEmpty,
        List<Path> missingFiles,
        Map<String, String> configuration,
        List<PresetInfo> programs,
        String program) {

    static final Facts NONE = new Facts(List.of(), false, false, false, List.of(), Map.of(), List.of(), "");

    private static final List<Class<? extends Plugin.Extension>> EXTENSIONS = List.of(
            StateExtension.class,
            PresetExtension.class,
            PropertyExtension.class,
            ConfigureExtension.class,
            ProgramExtension.class,
            LicenceExtension.class,
            TextExtension.class,
            WindowExtension.class);

    static Facts of(Plugin plugin) {
        StateExtension state = plugin.extension(StateExtension.class);
        ConfigureExtension keys = plugin.extension(ConfigureExtension.class);
        ProgramExtension programs = plugin.extension(ProgramExtension.class);
        return new Facts(
                EXTENSIONS.stream()
                        .filter(type -> plugin.extension(type) != null)
                        .toList(),
                state != null && state.hasState(),
                plugin.canRunUnheard(),
                plugin.canRunEmpty(),
                state == null ? List.of() : state.missingFiles(),
                keys == null ? Map.of() : keys.configuration(),
                programs == null ? List.of() : programs.programs(),
                programs == null ? "" : programs.program());
    }

    PacketWriter pack() {
        PacketWriter out = new PacketWriter();
        return out.putList(extensions, type -> out.putInt(EXTENSIONS.indexOf(type)))
                .putFlag(hasState)
                .putFlag(canRunUnheard)
                .putFlag(canRunEmpty)
                .putList(missingFiles, out::putPath)
                .putMap(configuration, out::putText)
                .putList(programs, each -> out.putText(each.uri()).putText(each.label()))
                .putText(program);
    }

    static Facts unpack(PacketReader in) {
        return new Facts(
                in.getList(() -> EXTENSIONS.get(in.getIndex(EXTENSIONS.size()))),
                in.getFlag(),
                in.getFlag(),
                in.getFlag(),
                in.getList(in::getPath),
                in.getMap(in::getText),
                in.getList(() -> new PresetInfo(in.getText(), in.getText())),
                in.getText());
    }
}

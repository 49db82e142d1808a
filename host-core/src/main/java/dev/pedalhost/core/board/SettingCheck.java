package dev.pedalhost.core.board;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.core.rack.Controls;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks one plugin's settings against its description, without starting it. Control thread only. */
final class SettingCheck {
    private SettingCheck() {}

    /** Returns what the plugin lacks for a setting, or null if its description has all that the setting names. */
    static @Nullable Problem problemOf(Board.SettingEntry setting, int number, PluginInfo plugin) {
        Call call = setting.call();
        if (call.has(Args.SYMBOL)) {
            return controlProblem(setting.place(), number, plugin, call.get(Args.SYMBOL));
        }
        if (call.has(Args.OUTPUT) && plugin.property(call.get(Args.OUTPUT)) == null) {
            String symbol = call.get(Args.OUTPUT);
            List<String> outputs = plugin.ports().stream()
                    .filter(port -> port.type() == PortType.CONTROL && !port.input())
                    .map(PortInfo::symbol)
                    .toList();
            return outputs.contains(symbol)
                    ? null
                    : new Problem(
                            Problem.Kind.CONTROL,
                            setting.place(),
                            number,
                            symbol,
                            Controls.unknown(number, "output control", symbol, outputs));
        }
        if (call.has(Args.PROPERTY)
                && plugin.has(PluginInfo.Trait.PROPERTIES)
                && plugin.property(call.get(Args.PROPERTY)) == null) {
            String uri = call.get(Args.PROPERTY);
            List<String> known =
                    plugin.properties().stream().map(PropertyInfo::uri).toList();
            return new Problem(
                    Problem.Kind.PROPERTY,
                    setting.place(),
                    number,
                    uri,
                    new HostException(
                            Reason.NO_SUCH_PROPERTY, "instance " + number + " has no property " + uri, uri, known));
        }
        return null;
    }

    static @Nullable Problem controlProblem(String place, int number, PluginInfo plugin, String symbol) {
        return Controls.exists(plugin, symbol)
                ? null
                : new Problem(Problem.Kind.CONTROL, place, number, symbol, Controls.unknown(number, plugin, symbol));
    }

    /** Returns the file that a setting gives to a property, if there is no such file. */
    static @Nullable Problem fileProblem(Board.SettingEntry setting, int number, PluginInfo plugin) {
        PropertyInfo property = setting.call().has(Args.PROPERTY)
                ? plugin.property(setting.call().get(Args.PROPERTY))
                : null;
        Path file = setting.file();
        return property != null && property.type() == PropertyType.PATH && file != null && !Files.exists(file)
                ? Problem.ofMissingFile(setting.place(), number, file)
                : null;
    }

    /** Returns what is wrong with the state or the preset that a setting names. Loading finds these by itself. */
    static List<Problem> storedProblems(
            Board.SettingEntry setting, int number, PluginInfo plugin, Catalogue catalogue) {
        Path folder = setting.file();
        if (setting.isState() && folder != null) {
            try {
                return catalogue.missingFiles(plugin.uri(), folder).stream()
                        .map(file -> Problem.ofMissingFile(setting.place(), number, file))
                        .toList();
            } catch (HostException damaged) {
                return List.of(new Problem(Problem.Kind.STATE, setting.place(), number, folder.toString(), damaged));
            }
        }
        String preset = setting.call().getOr(Args.PRESET, "");
        return preset.isEmpty() || mayHavePreset(plugin, preset, catalogue)
                ? List.of()
                : List.of(new Problem(
                        Problem.Kind.PRESET,
                        setting.place(),
                        number,
                        preset,
                        new HostException(
                                Reason.PRESET_NOT_LOADABLE, "instance " + number + " has no preset " + preset)));
    }

    /** Returns true for a program too, since only a running plugin can list its programs. */
    private static boolean mayHavePreset(PluginInfo plugin, String uri, Catalogue catalogue) {
        Path file = FileUris.fileOf(uri);
        return file != null
                ? Files.exists(file)
                : plugin.has(PluginInfo.Trait.PROGRAMS)
                        || catalogue.presets(plugin.uri()).stream()
                                .anyMatch(preset -> preset.uri().equals(uri));
    }
}

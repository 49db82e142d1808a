package dev.pedalhost.core.isolation;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.PluginPaths;
import java.nio.file.Path;
import java.util.List;

/**
 * What a plugin's process needs to know in order to start its plugin.
 *
 * @param ports the host's idea of the plugin's ports, as {@link #portsOf} gives it
 * @param takesValues whether the plugin may choose its first control values, which a replacement may not
 */
record Startup(
        String uri,
        List<String> ports,
        PluginPaths paths,
        List<Path> bundles,
        Path sharedMemory,
        int sampleRate,
        int period,
        int priority,
        boolean offline,
        boolean takesValues) {

    /** Describes a plugin's ports as far as the layout of the shared memory depends on them. */
    static List<String> portsOf(PluginInfo plugin) {
        return plugin.ports().stream()
                .map(port -> String.join(" ", port.symbol(), port.type().name(), String.valueOf(port.input())))
                .toList();
    }

    void pack(PacketWriter out) {
        out.putText(uri)
                .putList(ports, out::putText)
                .putMap(paths.chosen(), folders -> out.putList(folders, out::putPath))
                .putList(bundles, out::putPath)
                .putPath(sharedMemory)
                .putInt(sampleRate)
                .putInt(period)
                .putInt(priority)
                .putFlag(offline)
                .putFlag(takesValues);
    }

    static Startup unpack(PacketReader in) {
        return new Startup(
                in.getText(),
                in.getList(in::getText),
                new PluginPaths(in.getMap(() -> in.getList(in::getPath))),
                in.getList(in::getPath),
                in.getPath(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getFlag(),
                in.getFlag());
    }
}

package dev.pedalhost.core.board.file;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.audio.offline.OfflineDriver;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.importer.PedalboardImport;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.core.plugin.PluginPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Fuzzes the parsers of set lists and mod-ui's JSON. They read files, so it writes its input to the working folder. */
public final class FileFuzzer {
    private static final Path PEDALBOARD = Path.of("x.pedalboard");
    private static final PluginPaths PLUGINS = new PluginPaths(Map.of("LV2", List.of(Path.of("b"))));
    private static Host host;

    private FileFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        AtomicFolder.carryOver(
                Path.of(System.getProperty("boards"), "Demo.pedalboard"),
                Files.createDirectory(PEDALBOARD),
                name -> name.endsWith(".ttl"));
        Files.writeString(Files.createDirectory(Path.of("b")).resolve("board.txt"), "snapshot_set Solo 0 1 gain 1");
        host = Host.open(
                HostOptions.on(PLUGINS),
                context -> new OfflineDriver(context, 48_000, 256, 1, 1),
                (event, requester) -> {});
    }

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        Path list = Files.write(Path.of("list.txt"), bytes);
        BoardFuzzer.mayRefuse(() -> host.setLists().open(list, Tolerance.PARTIAL));
        for (String name : List.of("snapshots.json", "addressings.json")) {
            Files.write(PEDALBOARD.resolve(name), bytes);
            BoardFuzzer.mayRefuse(
                    () -> new PedalboardImport(PEDALBOARD, PLUGINS, note -> {}).into(Path.of("imported")));
            Files.delete(PEDALBOARD.resolve(name));
        }
    }
}

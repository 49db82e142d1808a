package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.LibraryScan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Lists the plugins in LADSPA and DSSI libraries, through a {@link LibraryScan}. */
final class PluginScanner {
    record Result(LadspaKind kind, long id, boolean synth, String label, String name) {}

    private PluginScanner() {}

    public static void main(String[] files) throws IOException {
        LibraryScan.serve(List.of(files), file -> {
            Pointer library = Natives.load(file);
            return Stream.of(LadspaKind.values())
                    .flatMap(kind -> Descriptor.allIn(library, kind).stream()
                            .map(each -> kind + "\t" + each.id() + "\t" + each.isSynth() + "\t" + each.label() + "\t"
                                    + each.name()))
                    .toList();
        });
    }

    /** Returns the plugins in each library that does not crash or hang. */
    static Map<Path, List<Result>> of(Collection<Path> files, Consumer<String> warnings) {
        Map<Path, List<Result>> results = new HashMap<>();
        LibraryScan.run(PluginScanner.class, List.of(), files, warnings)
                .forEach((file, lines) -> results.put(
                        file,
                        lines.stream()
                                .map(line -> line.split("\t", -1))
                                .filter(fields -> fields.length == 5)
                                .map(fields -> new Result(
                                        LadspaKind.valueOf(fields[0]),
                                        Long.parseLong(fields[1]),
                                        Boolean.parseBoolean(fields[2]),
                                        fields[3],
                                        fields[4]))
                                .toList()));
        return results;
    }
}

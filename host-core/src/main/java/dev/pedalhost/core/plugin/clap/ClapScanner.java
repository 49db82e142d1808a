package dev.pedalhost.core.plugin.clap;

import com.google.gson.Gson;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.LibraryScan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Lists and describes CLAP plugins, through a {@link LibraryScan}. A plugin must be created in order to be described. */
final class ClapScanner {
    private static final Gson JSON = new Gson();
    private static final String LIST = "list";
    private static final String DESCRIBE = "describe";

    private ClapScanner() {}

    /** Takes what to do, a plugin's id or an empty word, and the files. */
    public static void main(String[] arguments) throws IOException {
        LibraryScan.serve(List.of(arguments).subList(2, arguments.length), file -> {
            List<?> results = arguments[0].equals(LIST)
                    ? MainThread.call(() -> ClapLibrary.of(Path.of(file)).entries())
                    : List.of(describeHere(Path.of(file), arguments[1]));
            return results.stream().map(JSON::toJson).toList();
        });
    }

    static Map<Path, List<ClapLibrary.Entry>> list(Collection<Path> files, Consumer<String> warnings) {
        Map<Path, List<ClapLibrary.Entry>> entries = new HashMap<>();
        LibraryScan.run(ClapScanner.class, List.of(LIST, ""), files, warnings)
                .forEach((file, lines) -> entries.put(
                        file,
                        lines.stream()
                                .map(line -> JSON.fromJson(line, ClapLibrary.Entry.class))
                                .toList()));
        return entries;
    }

    /** Describes the plugin with an id, or with an empty one the library's first. */
    static Layout describe(Path file, String id) {
        List<String> problems = new ArrayList<>();
        List<String> lines = LibraryScan.run(ClapScanner.class, List.of(DESCRIBE, id), List.of(file), problems::add)
                .getOrDefault(file, List.of());
        if (lines.isEmpty()) {
            String cause = String.join("; ", problems).replaceFirst("^skipping ", "");
            throw new HostException(
                    cause.contains(": it has no plugin") ? Reason.NO_SUCH_PLUGIN : Reason.INSTANTIATION_FAILED, cause);
        }
        return JSON.fromJson(lines.get(0), Layout.class);
    }

    /** Does the same in this process. */
    static Layout describeHere(Path file, String id) {
        return MainThread.call(() -> {
            List<ClapLibrary.Entry> entries = ClapLibrary.of(file).entries();
            ClapLibrary.Entry entry = entries.stream()
                    .filter(each -> id.isEmpty() || each.id().equals(id))
                    .findFirst()
                    .orElseThrow(() -> new HostException(Reason.NO_SUCH_PLUGIN, ("it has no plugin " + id).strip()));
            try (ClapInstance instance = new ClapInstance(file, entry.id(), null)) {
                return new LayoutReader(instance).read(entry);
            }
        });
    }
}

package dev.pedalhost.core.plugin.ladspa;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.ChildProcesses;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Lists the plugins in LADSPA and DSSI libraries. A separate process does it, because loading a library runs its code,
 * which may crash.
 */
final class PluginScanner {
    static final String FATAL_TO_LOAD = "crashes or hangs when it is loaded";

    private static final long SECONDS_PER_LIBRARY = 10;
    private static final String FINISHED = ".";

    record Result(LadspaKind kind, long id, boolean synth, String label, String name) {}

    private PluginScanner() {}

    /**
     * Runs the scanning process. For each library it prints one line per plugin, and then {@link #FINISHED} followed by
     * any error message.
     */
    public static void main(String[] files) throws IOException {
        PrintStream out = new PrintStream(Natives.takeStandardOutput(), true, UTF_8);
        Natives.preloadForPlugins();
        for (String file : files) {
            try {
                Pointer library = Natives.load(file);
                for (LadspaKind kind : LadspaKind.values()) {
                    for (Descriptor each : Descriptor.allIn(library, kind)) {
                        out.println(kind + "\t" + each.id() + "\t" + each.isSynth() + "\t" + each.label() + "\t"
                                + each.name());
                    }
                }
                out.println(FINISHED);
            } catch (IOException e) {
                out.println(FINISHED + String.valueOf(e.getMessage()).replace('\n', ' '));
            }
        }
        Runtime.getRuntime().halt(0); // Some libraries crash in their exit handlers.
    }

    /**
     * Returns the plugins in each library. A broken library is reported to {@code warnings}, and one that crashes or
     * hangs the scanner is also left out of the result.
     */
    static Map<Path, List<Result>> of(Collection<Path> files, Consumer<String> warnings) {
        Map<Path, List<Result>> results = new HashMap<>();
        Deque<Path> left = new ArrayDeque<>(new LinkedHashSet<>(files));
        while (!left.isEmpty()) {
            try {
                read(
                        ChildProcesses.java(
                                        PluginScanner.class,
                                        left.stream().map(Path::toString).toList())
                                .start(),
                        left,
                        results,
                        warnings);
            } catch (IOException e) {
                throw HostException.cannot("list the LADSPA and DSSI plugins", e);
            }
            ControlThread.noteStep();
            if (!left.isEmpty()) {
                warnings.accept("skipping " + left.remove() + ": it " + FATAL_TO_LOAD);
            }
        }
        return results;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static CompletableFuture<Boolean> deadlineFor(Process scanner) {
        CompletableFuture<Boolean> inTime = new CompletableFuture<>();
        inTime.completeOnTimeout(false, SECONDS_PER_LIBRARY, TimeUnit.SECONDS)
                .thenApply(met -> met ? scanner : scanner.destroyForcibly());
        return inTime;
    }

    private static void read(
            Process scanner, Deque<Path> left, Map<Path, List<Result>> results, Consumer<String> warnings)
            throws IOException {
        CompletableFuture<Boolean> inTime = deadlineFor(scanner);
        try (BufferedReader lines = scanner.inputReader(UTF_8)) {
            List<Result> found = new ArrayList<>();
            for (String line; !left.isEmpty() && (line = lines.readLine()) != null; ) {
                ControlThread.noteStep();
                String[] fields = line.split("\t", -1);
                if (line.startsWith(FINISHED)) {
                    if (!line.equals(FINISHED)) {
                        warnings.accept("skipping " + left.element() + ": " + line.substring(1));
                    }
                    results.put(left.remove(), List.copyOf(found));
                    found.clear();
                    inTime.complete(true);
                    inTime = deadlineFor(scanner);
                } else if (fields.length == 5) {
                    found.add(new Result(
                            LadspaKind.valueOf(fields[0]),
                            Long.parseLong(fields[1]),
                            Boolean.parseBoolean(fields[2]),
                            fields[3],
                            fields[4]));
                }
            }
        }
    }
}

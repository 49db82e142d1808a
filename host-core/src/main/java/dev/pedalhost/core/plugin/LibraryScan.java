package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.ChildProcesses;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads plugin libraries in a separate process, because loading a library runs its code, which may crash. */
public final class LibraryScan {
    public static final String FATAL_TO_LOAD = "crashes or hangs when it is loaded";

    private static final long SECONDS_PER_LIBRARY = 10;
    private static final long POLL_MILLIS = 2;
    private static final String FINISHED = ".";

    /** Reads one library in the scanning process. None of its lines may begin with a full stop. */
    @FunctionalInterface
    public interface Reader {
        List<String> linesOf(String file) throws IOException;
    }

    private LibraryScan() {}

    /** Runs the scanning process. For each library it prints its lines, and then {@link #FINISHED} followed by any error message. */
    public static void serve(List<String> files, Reader reader) throws IOException {
        PrintStream out = new PrintStream(Natives.takeStandardOutput(), true, StandardCharsets.UTF_8);
        Natives.discardOutput(); // What libraries print here is about instances that nobody will hear.
        Natives.preloadForPlugins();
        for (String file : files) {
            try {
                reader.linesOf(file).forEach(out::println);
                out.println(FINISHED);
            } catch (IOException | HostException e) {
                out.println(FINISHED + String.valueOf(e.getMessage()).replace('\n', ' '));
            }
        }
        Natives.exitNow(0); // Some libraries crash in their exit handlers.
    }

    /**
     * Returns the lines of each library. A broken library is reported to {@code warnings}, and one that crashes or hangs the
     * scanner is also left out of the result.
     *
     * @param scanner a class whose {@code main} takes the options and then the files, and calls {@link #serve}
     */
    public static Map<Path, List<String>> run(
            Class<?> scanner, List<String> options, Collection<Path> files, Consumer<String> warnings) {
        Map<Path, List<String>> results = new HashMap<>();
        Deque<Path> left = new ArrayDeque<>(new LinkedHashSet<>(files));
        while (!left.isEmpty()) {
            List<String> arguments = Stream.concat(
                            options.stream(), left.stream().map(Path::toString))
                    .toList();
            try {
                read(ChildProcesses.java(scanner, arguments).start(), left, results, warnings);
            } catch (IOException e) {
                throw HostException.cannot("read the plugins' libraries", e);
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

    /** Waits for a line without looking stuck, since the scanner's deadline ends the wait. Returns null at the end. */
    private static @Nullable String nextLine(BufferedReader lines, Process scanner) throws IOException {
        ControlThread.noteStep();
        while (!lines.ready() && scanner.isAlive()) {
            Threads.await(POLL_MILLIS, () -> !scanner.isAlive());
        }
        return lines.readLine();
    }

    private static void read(
            Process scanner, Deque<Path> left, Map<Path, List<String>> results, Consumer<String> warnings)
            throws IOException {
        CompletableFuture<Boolean> inTime = deadlineFor(scanner);
        try (BufferedReader lines = scanner.inputReader(StandardCharsets.UTF_8)) {
            List<String> found = new ArrayList<>();
            for (String line; !left.isEmpty() && (line = nextLine(lines, scanner)) != null; ) {
                if (!line.startsWith(FINISHED)) {
                    found.add(line);
                    continue;
                }
                if (!line.equals(FINISHED)) {
                    warnings.accept("skipping " + left.element() + ": " + line.substring(1));
                }
                results.put(left.remove(), List.copyOf(found));
                found.clear();
                inTime.complete(true);
                inTime = deadlineFor(scanner);
            }
        }
    }
}

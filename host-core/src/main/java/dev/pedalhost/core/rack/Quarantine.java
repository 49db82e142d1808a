package dev.pedalhost.core.rack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.ProcessEnd;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Knows the plugins that have brought a host down, so that they are isolated from then on. It records on disk which plugin is
 * being called, and the guard adds those that it blames, for the next process to find.
 */
public final class Quarantine {
    /** A quarantine that records nothing, and holds only the known offenders. */
    public static final Quarantine NONE = new Quarantine(null, text -> {});

    /**
     * Plugins that are always isolated. Calf Wavetable corrupts the heap, which ends the host at a later moment that says nothing of
     * it. ir.lv2 writes its list of files when a process ends, so a copy in the host would undo what its window has added.
     */
    private static final Set<String> KNOWN_OFFENDERS =
            Set.of("http://calf.sourceforge.net/plugins/Wavetable", "http://tomszilagyi.github.io/plugins/lv2/ir");

    private static final String LOADING = "loading.txt";
    private static final String QUARANTINED = "set-aside.txt";

    private final @Nullable Path folder;
    private final Consumer<String> log;
    private final Set<String> quarantined = Collections.synchronizedSet(new TreeSet<>());

    private volatile boolean ending;
    private boolean inCall;
    private volatile boolean hasFailed;

    private Quarantine(@Nullable Path folder, Consumer<String> log) {
        this.folder = folder;
        this.log = log;
    }

    /** Opens the quarantine in a folder. If the last process died in a call to a plugin, that plugin is quarantined. */
    public static Quarantine in(Path folder, Consumer<String> log) {
        Quarantine quarantine = new Quarantine(folder, log);
        try {
            quarantine.quarantined.addAll(linesOf(folder.resolve(QUARANTINED)));
            List<String> note = linesOf(folder.resolve(LOADING));
            // A note from an earlier boot is ignored, because a power cut is not the plugin's fault.
            if (note.size() == 2 && note.get(1).equals(bootId())) {
                quarantine.quarantined.add(note.get(0));
                quarantine.store();
            }
            Files.deleteIfExists(folder.resolve(LOADING));
        } catch (IOException e) {
            throw HostException.cannot("read " + folder, e);
        }
        ProcessEnd.noteCulpritsIn(folder.resolve(QUARANTINED));
        quarantine.quarantined.forEach(uri ->
                log.accept(uri + " runs isolated, because it has brought the host down; 'isolate N 0' ends that"));
        return quarantine;
    }

    private static List<String> linesOf(Path file) throws IOException {
        return Files.exists(file)
                ? new String(Files.readAllBytes(file), UTF_8)
                        .lines()
                        .filter(line -> !line.isBlank())
                        .toList()
                : List.of();
    }

    private static String bootId() throws IOException {
        return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
    }

    boolean holds(String uri) {
        return quarantined.contains(uri) || KNOWN_OFFENDERS.contains(uri);
    }

    synchronized void release(String uri) {
        if (quarantined.remove(uri)) {
            attempt(this::store);
        }
    }

    private void store() throws IOException {
        AtomicFiles.write(
                requireNonNull(folder).resolve(QUARANTINED),
                quarantined.stream().map(uri -> uri + "\n").collect(Collectors.joining()));
    }

    /**
     * Runs a call into a plugin that the guard does not cover. A note stays on disk meanwhile, so that the plugin is
     * quarantined if the process dies. Control thread only.
     */
    void runRecorded(String uri, Runnable call) {
        assert ControlThread.isCurrent();
        if (folder == null || inCall) {
            call.run();
            return;
        }
        inCall = true;
        note(uri);
        try {
            call.run();
        } finally {
            inCall = false;
            note(null);
        }
    }

    private synchronized void note(@Nullable String uri) {
        Path file = requireNonNull(folder).resolve(LOADING);
        attempt(() -> {
            if (uri == null || ending) {
                Files.deleteIfExists(file);
            } else {
                Files.writeString(file, uri + "\n" + bootId());
            }
        });
    }

    /**
     * Deletes the note of the present call and writes no more. Called when the process ends on purpose, which may be in
     * the middle of a slow load.
     */
    public void markCleanExit() {
        ending = true;
        note(null);
    }

    private interface FileWork {
        void run() throws IOException;
    }

    private void attempt(FileWork work) {
        try {
            work.run();
        } catch (IOException e) {
            if (!hasFailed) {
                log.accept(HostException.cannot("write in " + folder, e).explanation());
            }
            hasFailed = true;
        }
    }
}

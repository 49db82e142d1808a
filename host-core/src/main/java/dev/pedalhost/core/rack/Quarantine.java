package dev.pedalhost.core.rack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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
 * Records on disk which plugin is being called, so that after a crash the next process can start without that plugin.
 */
public final class Quarantine {
    /** A quarantine that records nothing and holds no plugin. */
    public static final Quarantine NONE = new Quarantine(null, text -> {});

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
        quarantine.quarantined.forEach(
                uri -> log.accept(uri + " is set aside, because the host died in a call to it; 'add' tries it again"));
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

    boolean isEmpty() {
        return quarantined.isEmpty();
    }

    boolean holds(String uri) {
        return quarantined.contains(uri);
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

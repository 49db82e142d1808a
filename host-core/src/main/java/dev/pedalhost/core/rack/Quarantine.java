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

/** Remembers, across a crash, which plugin was being loaded, so that the next start can do without it. */
public final class Quarantine {
    /** Remembers nothing. */
    public static final Quarantine NONE = new Quarantine(null, text -> {});

    private static final String LOADING = "loading.txt";
    private static final String SET_ASIDE = "set-aside.txt";

    private final @Nullable Path folder;
    private final Consumer<String> log;
    private final Set<String> setAside = Collections.synchronizedSet(new TreeSet<>());

    private volatile boolean ending;
    private boolean inside;

    private Quarantine(@Nullable Path folder, Consumer<String> log) {
        this.folder = folder;
        this.log = log;
    }

    /** Reads what the last process left in the folder. */
    public static Quarantine in(Path folder, Consumer<String> log) {
        Quarantine quarantine = new Quarantine(folder, log);
        try {
            quarantine.setAside.addAll(linesOf(folder.resolve(SET_ASIDE)));
            List<String> note = linesOf(folder.resolve(LOADING));
            if (note.size() == 2 && note.get(1).equals(bootId())) { // a power cut is no plugin's fault
                quarantine.setAside.add(note.get(0));
                quarantine.store();
            }
            Files.deleteIfExists(folder.resolve(LOADING));
        } catch (IOException e) {
            throw HostException.cannot("read " + folder, e);
        }
        quarantine.setAside.forEach(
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
        return setAside.isEmpty();
    }

    boolean holds(String uri) {
        return setAside.contains(uri);
    }

    synchronized void release(String uri) {
        if (setAside.remove(uri)) {
            attempt(this::store);
        }
    }

    private void store() throws IOException {
        AtomicFiles.write(
                requireNonNull(folder).resolve(SET_ASIDE),
                setAside.stream().map(uri -> uri + "\n").collect(Collectors.joining()));
    }

    /** Runs a call into a plugin that no guard covers. Control thread. */
    void around(String uri, Runnable call) {
        assert ControlThread.isCurrent();
        if (folder == null || inside) {
            call.run();
            return;
        }
        inside = true;
        note(uri);
        try {
            call.run();
        } finally {
            inside = false;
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

    /** The process is ending on purpose, perhaps in the middle of a slow load. */
    public void cancelSuspicion() {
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
            log.accept(HostException.cannot("write in " + folder, e).explanation());
        }
    }
}

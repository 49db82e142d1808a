package dev.pedalhost.rack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.failure.HostException;
import dev.pedalhost.files.AtomicFiles;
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

/** Remembers, across a crash, which plugin was being loaded, so that the next start can do without it. Control thread. */
public final class Quarantine {
    /** Remembers nothing. */
    public static final Quarantine NONE = new Quarantine(null, text -> {});

    private static final String LOADING = "loading.txt";
    private static final String SET_ASIDE = "set-aside.txt";

    private final @Nullable Path folder;
    private final Consumer<String> log;
    private final Set<String> setAside = Collections.synchronizedSet(new TreeSet<>());

    private Quarantine(@Nullable Path folder, Consumer<String> log) {
        this.folder = folder;
        this.log = log;
    }

    /** Reads what the last process left in the folder. */
    public static Quarantine in(Path folder, Consumer<String> log) {
        Quarantine quarantine = new Quarantine(folder, log);
        try {
            for (String file : List.of(SET_ASIDE, LOADING)) {
                if (Files.exists(folder.resolve(file))) {
                    new String(Files.readAllBytes(folder.resolve(file)), UTF_8)
                            .lines()
                            .filter(uri -> !uri.isBlank())
                            .forEach(quarantine.setAside::add);
                }
            }
            if (Files.exists(folder.resolve(LOADING))) {
                quarantine.store();
                Files.delete(folder.resolve(LOADING));
            }
        } catch (IOException e) {
            throw HostException.cannot("read " + folder, e);
        }
        quarantine.setAside.forEach(
                uri -> log.accept(uri + " is set aside, because the host died while loading it; 'add' tries it again"));
        return quarantine;
    }

    public List<String> setAside() {
        return List.copyOf(setAside);
    }

    boolean holds(String uri) {
        return setAside.contains(uri);
    }

    void pardon(String uri) {
        if (setAside.remove(uri)) {
            attempt(this::store);
        }
    }

    private void store() throws IOException {
        AtomicFiles.write(
                requireNonNull(folder).resolve(SET_ASIDE),
                setAside.stream().map(uri -> uri + "\n").collect(Collectors.joining()));
    }

    /** Runs a call into a plugin that no guard covers. The note is not flushed, since a power cut is no plugin's fault. */
    void around(String uri, Runnable call) {
        if (folder == null) {
            call.run();
            return;
        }
        attempt(() -> Files.writeString(folder.resolve(LOADING), uri));
        try {
            call.run();
        } finally {
            attempt(() -> Files.deleteIfExists(folder.resolve(LOADING)));
        }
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

package dev.pedalhost.lv2;

import dev.pedalhost.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A folder that state is saved into, with the outside files that the state names. */
final class StateFolder {
    private static final String MANIFEST = "manifest.ttl";

    private final Path path;
    private final Map<String, Path> links = new HashMap<>();
    private final Map<String, Path> copies = new HashMap<>();

    StateFolder(Path path) {
        this.path = path.toAbsolutePath().normalize();
    }

    Path path() {
        return path;
    }

    /** The name that the state is to use for a file. Scratch files will be copied in, since they do not last. */
    synchronized String adopt(Path file, Path scratch) throws IOException {
        if (file.isAbsolute() && file.normalize().startsWith(path)) {
            return path.relativize(file.normalize()).toString();
        }
        Path real = file.toRealPath();
        if (real.startsWith(path.toRealPath())) {
            return path.toRealPath().relativize(real).toString();
        }
        if (Files.isRegularFile(real) && Files.exists(scratch) && real.startsWith(scratch.toRealPath())) {
            String name = scratch.toRealPath().relativize(real).toString();
            copies.put(name, real);
            return name;
        }
        // These two characters would be taken for parts of a URI.
        String wanted = String.valueOf(real.getFileName()).replace(':', '_').replace('%', '_');
        String name = wanted;
        for (int number = 2; !isFreeFor(name, real); number++) {
            name = number + "-" + wanted;
        }
        links.put(name, real);
        return name;
    }

    private boolean isFreeFor(String name, Path target) throws IOException {
        Path entry = path.resolve(name);
        if (links.containsKey(name) || copies.containsKey(name) || name.equals(MANIFEST)) {
            return target.equals(links.get(name));
        }
        return !Files.exists(entry) || (Files.isSymbolicLink(entry) && Files.isSameFile(entry, target));
    }

    /** Has lilv write into a draft folder, then moves its files into place, the manifest last. */
    synchronized void write(String file, AtomicFiles.Preparation lilv) throws IOException {
        Path draft = Files.createDirectory(AtomicFiles.draftFor(path.resolve(file)));
        try {
            if (Files.exists(path.resolve(MANIFEST))) {
                Files.copy(path.resolve(MANIFEST), draft.resolve(MANIFEST));
            }
            lilv.writeTo(draft);
            // lilv does not notice a full disk.
            for (Path written : List.of(draft.resolve(file), draft.resolve(MANIFEST))) {
                if (Files.size(written) == 0 || Turtle.problem(written) != null) {
                    throw new IOException("the file came out incomplete; is the disk full?");
                }
            }
            bringFilesIn(draft);
            AtomicFiles.publish(draft.resolve(file), path.resolve(file));
            AtomicFiles.publish(draft.resolve(MANIFEST), path.resolve(MANIFEST));
        } finally {
            AtomicFiles.deleteTree(draft);
        }
    }

    private void bringFilesIn(Path draft) throws IOException {
        for (Map.Entry<String, Path> link : links.entrySet()) {
            Path made = Files.createSymbolicLink(AtomicFiles.draftFor(draft.resolve(MANIFEST)), link.getValue());
            Files.move(made, path.resolve(link.getKey()), StandardCopyOption.ATOMIC_MOVE);
        }
        for (Map.Entry<String, Path> copy : copies.entrySet()) {
            Path target = path.resolve(copy.getKey());
            Files.createDirectories(AtomicFiles.folderOf(target));
            AtomicFiles.publish(Files.copy(copy.getValue(), AtomicFiles.draftFor(draft.resolve(MANIFEST))), target);
        }
    }
}

package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.InstantiationContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A folder that state is saved into, with the outside files that the state names. */
final class StateFolder {
    private static final String MANIFEST = "manifest.ttl";

    /** Instruments that name their samples relative to themselves, and so do not work as a lone copy. */
    private static final String INDEX_FILE = ".*\\.(sfz|xml|dspreset)";

    private static final String ORIGIN = ".origin";
    private static final int MAX_ORIGIN_BYTES = 4096;

    private final Path path;
    private final @Nullable Path replaced;
    private final Map<String, Path> links = new HashMap<>();
    private final Map<String, Path> copies = new HashMap<>();

    private final Map<String, Path> origins = new HashMap<>();

    StateFolder(Path path) {
        this(path, null);
    }

    /** With {@code replaced}, the folder that this one is to become, it gets copies of all files instead of links. */
    StateFolder(Path path, @Nullable Path replaced) {
        this.replaced = replaced == null ? null : replaced.toAbsolutePath().normalize();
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
        if (replaced != null) {
            // An earlier save has a copy, even if the original has gone since.
            Path kept = file.normalize().startsWith(replaced) ? file.normalize() : replaced.resolve(nameFor(file));
            if (Files.isRegularFile(kept) && (kept.equals(file.normalize()) || !Files.exists(file))) {
                String name = replaced.relativize(kept).toString();
                if (!copies.containsKey(name)) {
                    copies.put(name, kept.toRealPath());
                    return name;
                }
            }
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
        if (replaced != null && !Files.isRegularFile(real)) {
            return file.toString();
        }
        String name = nameFor(real);
        for (int number = 2; !isFreeFor(name, real); number++) {
            name = number + "-" + nameFor(real);
        }
        (replaced == null && !isTemporary(real) ? links : copies).put(name, real);
        if (replaced != null && name.toLowerCase(Locale.ROOT).matches(INDEX_FILE) && !isTemporary(real)) {
            origins.put(name, real);
        }
        return name;
    }

    /** Whether a later save or the end of a host will delete it, so that a link would dangle. */
    private static boolean isTemporary(Path file) {
        for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
            String name = String.valueOf(folder.getFileName());
            if (name.startsWith(InstantiationContext.SCRATCH_PREFIX)
                    || (name.matches("effect-\\d+") && Files.exists(folder.resolveSibling("board.txt")))) {
                return true;
            }
        }
        return false;
    }

    /** The file that a state's name stands for: its copy here or, for an instrument, the original if that is the same. */
    Path resolve(String name) throws IOException {
        Path copy = path.resolve(name);
        Path note = path.resolve(name + ORIGIN);
        if (!Files.isRegularFile(note) || Files.size(note) > MAX_ORIGIN_BYTES) {
            return copy;
        }
        Path original = Path.of(Files.readString(note));
        return original.isAbsolute() && Files.isRegularFile(original) && Files.mismatch(original, copy) < 0
                ? original
                : copy;
    }

    /** These two characters would be taken for parts of a URI. */
    private static String nameFor(Path file) {
        return String.valueOf(file.getFileName()).replace(':', '_').replace('%', '_');
    }

    private boolean isFreeFor(String name, Path target) throws IOException {
        Path entry = path.resolve(name);
        if (links.containsKey(name)
                || copies.containsKey(name)
                || name.equals(MANIFEST)
                || name.equals(Lv2Plugin.STATE_FILE)) {
            return target.equals(links.get(name)) || target.equals(copies.get(name));
        }
        if (replaced != null && Files.exists(replaced.resolve(name))) {
            return AtomicFiles.isCopyOf(
                    target, replaced.resolve(name)); // the plugin may be using that one by this name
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
            Path made = Files.createSymbolicLink(
                    AtomicFiles.draftFor(draft.resolve(MANIFEST)),
                    path.toRealPath()
                            .relativize(link.getValue())); // as lilv links, so that mod-ui's folders can move together
            Files.move(made, path.resolve(link.getKey()), StandardCopyOption.ATOMIC_MOVE);
        }
        for (Map.Entry<String, Path> origin : origins.entrySet()) {
            Files.writeString(
                    path.resolve(origin.getKey() + ORIGIN), origin.getValue().toString());
        }
        for (Map.Entry<String, Path> copy : copies.entrySet()) {
            Path target = path.resolve(copy.getKey());
            Files.createDirectories(AtomicFiles.folderOf(target));
            Path fresh = AtomicFiles.draftFor(draft.resolve(MANIFEST));
            AtomicFiles.copyOrShare(copy.getValue(), fresh, replaced == null ? null : replaced.resolve(copy.getKey()));
            AtomicFiles.publish(fresh, target);
        }
    }
}

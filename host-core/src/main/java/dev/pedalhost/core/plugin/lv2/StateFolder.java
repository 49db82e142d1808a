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

/**
 * A folder that a plugin's state is saved into, with links to or copies of the outside files that the state refers to.
 */
final class StateFolder {
    private static final String MANIFEST = "manifest.ttl";

    /** Matches instrument files that refer to their samples by relative paths, and so do not work when copied alone. */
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

    /**
     * Creates a state folder. If {@code replaced} is given, this folder will later take that one's place, and it gets
     * copies of all files instead of links.
     */
    StateFolder(Path path, @Nullable Path replaced) {
        this.replaced = replaced == null ? null : replaced.toAbsolutePath().normalize();
        this.path = path.toAbsolutePath().normalize();
    }

    Path path() {
        return path;
    }

    /**
     * Returns the name by which the state is to refer to a file, and records the link or copy to make. Scratch files
     * are always copied, because they are temporary.
     */
    synchronized String adopt(Path file, Path scratch) throws IOException {
        if (file.isAbsolute() && file.normalize().startsWith(path)) {
            return path.relativize(file.normalize()).toString();
        }
        if (replaced != null) {
            // An earlier save may hold a copy, which is usable even if the original has been deleted since.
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

    /** Returns whether a later save or a host's exit will delete the file, which would leave a link to it dangling. */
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

    /**
     * Returns the file that a name in the state refers to. That is the copy in this folder or, for an instrument file,
     * the original if it still has the same contents.
     */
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

    /** Returns the file's name with colons and percent signs replaced, because they would be read as URI syntax. */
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
            // The plugin may be using that file by this name.
            return AtomicFiles.isCopyOf(target, replaced.resolve(name));
        }
        return !Files.exists(entry) || (Files.isSymbolicLink(entry) && Files.isSameFile(entry, target));
    }

    /** Lets lilv write into a draft folder, and then moves the files into place. The manifest is moved last. */
    synchronized void write(String file, AtomicFiles.Preparation lilv) throws IOException {
        Path draft = Files.createDirectory(AtomicFiles.draftFor(path.resolve(file)));
        try {
            if (Files.exists(path.resolve(MANIFEST))) {
                Files.copy(path.resolve(MANIFEST), draft.resolve(MANIFEST));
            }
            lilv.writeTo(draft);
            // The files are checked because lilv does not notice a full disk.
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
            // The link is relative, as lilv's are, so that mod-ui's folders can be moved together.
            Path made = Files.createSymbolicLink(
                    AtomicFiles.draftFor(draft.resolve(MANIFEST)),
                    path.toRealPath().relativize(link.getValue()));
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

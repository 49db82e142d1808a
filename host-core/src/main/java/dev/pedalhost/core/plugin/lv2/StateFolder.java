package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.InstantiationContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder that a plugin's state is saved into, with links to or copies of the outside files that the state refers to.
 */
final class StateFolder {
    private static final String MANIFEST = "manifest.ttl";

    /** Matches instrument files that refer to their samples by relative paths, and so do not work when copied alone. */
    private static final String INDEX_FILE = ".*\\.(sfz|xml|dspreset)";

    /** The name by which a state refers to its own folder. */
    private static final String ITSELF = "./";

    private static final String ORIGIN = ".origin";
    private static final int MAX_ORIGIN_BYTES = 4096;

    private final Path path;
    private final @Nullable Path replaced;
    private final Map<String, Path> links = new HashMap<>();
    private final Map<String, Path> copies = new HashMap<>();

    private final Map<String, Path> origins = new HashMap<>();
    /** The name of each copied file, by the path that the plugin knows it by. */
    private final Map<Path, String> originals = new HashMap<>();

    private final Set<String> madeByPlugin = new HashSet<>();

    /** The names of the missing files that belong in this folder, which no other file may take. */
    private final Set<String> absent = new HashSet<>();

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

    /** Returns whether the folder gets copies of all files, as a board's does. */
    boolean takesCopies() {
        return replaced != null;
    }

    /** Returns where the copy of each file will be once this folder has taken the replaced one's place. */
    synchronized Map<Path, Path> finalCopies() {
        Map<Path, Path> places = new HashMap<>();
        if (replaced != null) {
            originals.forEach((file, name) -> places.put(file, replaced.resolve(name)));
        }
        return places;
    }

    synchronized void noteMadeByPlugin(Path file) {
        madeByPlugin.add(nameWithin(path, file));
    }

    /** Returns whether the plugin has asked for a path of this name during this save. */
    synchronized boolean wasMadeByPlugin(String name) {
        return madeByPlugin.contains(name);
    }

    private static String nameWithin(Path folder, Path file) {
        return file.equals(folder) ? ITSELF : folder.relativize(file).toString();
    }

    /**
     * Returns the name by which the state is to refer to a file or a folder, and records the link or copy to make. The
     * name stays absolute if neither can be made. Scratch files are always copied, because they are temporary.
     */
    synchronized String adopt(Path file, Path scratch) throws IOException {
        String known = adoptFromSavedState(file.normalize());
        if (known != null || !Files.exists(file)) {
            return known != null ? known : file.toString();
        }
        Path real = file.toRealPath();
        if (real.startsWith(path.toRealPath())) {
            return nameWithin(path.toRealPath(), real);
        }
        if (!Files.isRegularFile(real) && !Files.isDirectory(real)) {
            return file.toString();
        }
        if (Files.exists(scratch) && real.startsWith(scratch.toRealPath())) {
            String name = nameWithin(scratch.toRealPath(), real);
            copies.put(name, real);
            return name;
        }
        if (replaced != null && Files.isDirectory(real) && !isTemporary(real)) {
            return file.toString(); // The user's own folder may be a whole library of samples.
        }
        String name = nameFor(real);
        for (int number = 2; !isFreeFor(name, real); number++) {
            name = number + "-" + nameFor(real);
        }
        (replaced == null && !isTemporary(real) ? links : copies).put(name, real);
        originals.put(file, name);
        if (replaced != null && name.toLowerCase(Locale.ROOT).matches(INDEX_FILE) && !isTemporary(real)) {
            origins.put(name, real);
        }
        return name;
    }

    /**
     * Returns the name of a file that belongs to this folder or to the one that it replaces, or null for any other file.
     * A missing file keeps its name, so that it can be put back after the folder has moved.
     */
    private @Nullable String adoptFromSavedState(Path file) throws IOException {
        boolean own = file.startsWith(path);
        if (replaced == null || (own && Files.exists(file))) {
            return own ? nameWithin(path, file) : null;
        }
        // A plugin may remember a path from the draft of an earlier save, which has become the replaced folder.
        boolean within = own || file.startsWith(replaced);
        String name = within ? nameWithin(own ? path : replaced, file) : nameFor(file);
        Path kept = replaced.resolve(name);
        // An earlier save may hold a copy, which is usable even if the original has been deleted since.
        if (within ? Files.exists(kept) : Files.isRegularFile(kept) && !Files.exists(file)) {
            Path other = copies.putIfAbsent(name, kept.toRealPath());
            return other == null || other.equals(kept.toRealPath()) ? name : null;
        }
        if (within && !copies.containsKey(name)) {
            absent.add(name);
            return name;
        }
        return null;
    }

    /** Returns whether a later save or a host's exit will delete the file, which would leave a link to it dangling. */
    private static boolean isTemporary(Path file) {
        for (Path folder = file; folder != null; folder = folder.getParent()) {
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
                || absent.contains(name)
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
            copyIn(copy.getValue(), Path.of(copy.getKey()).normalize(), draft);
        }
    }

    /** Copies a file, or a folder with all that it holds. Links in a folder stay links, as they may lead anywhere. */
    private void copyIn(Path source, Path name, Path draft) throws IOException {
        Path target = path.resolve(name);
        if (target.equals(path.resolve(MANIFEST)) || target.equals(path.resolve(Lv2Plugin.STATE_FILE))) {
            return;
        }
        Files.createDirectories(AtomicFiles.folderOf(target));
        Path fresh = AtomicFiles.draftFor(draft.resolve(MANIFEST));
        if (Files.isSymbolicLink(source)) {
            Files.move(Files.copy(source, fresh, LinkOption.NOFOLLOW_LINKS), target, StandardCopyOption.ATOMIC_MOVE);
        } else if (Files.isRegularFile(source)) {
            AtomicFiles.copyOrShare(source, fresh, replaced == null ? null : replaced.resolve(name));
            AtomicFiles.publish(fresh, target);
        } else if (Files.isDirectory(source) && !source.equals(path.toRealPath())) {
            Files.createDirectories(target);
            for (Path child : childrenOf(source)) {
                copyIn(source.resolve(child), name.resolve(child), draft);
            }
            // What an earlier save left there has been deleted by the plugin since.
            for (Path child : target.equals(path) ? List.<Path>of() : childrenOf(target)) {
                if (!Files.exists(source.resolve(child), LinkOption.NOFOLLOW_LINKS)) {
                    AtomicFiles.deleteTree(target.resolve(child));
                }
            }
        }
    }

    private static List<Path> childrenOf(Path folder) throws IOException {
        try (Stream<Path> children = Files.list(folder)) {
            return children.map(folder::relativize).toList();
        }
    }
}

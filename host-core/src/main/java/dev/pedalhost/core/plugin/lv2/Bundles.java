package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bundles whose manifests a world has read. */
final class Bundles {
    private final World world;
    private final Set<Path> loaded = new HashSet<>();
    private final Set<Path> added = new LinkedHashSet<>();

    Bundles(World world) {
        this.world = world;
    }

    /** Loads the bundles in these folders. A broken bundle is reported to {@code warnings} and skipped. */
    void scan(List<Path> folders, Consumer<String> warnings) {
        Set<Path> seen = new HashSet<>();
        for (Path folder : folders) {
            try {
                if (Files.isDirectory(folder) && seen.add(folder.toRealPath())) {
                    scanFolder(normal(folder), warnings);
                }
            } catch (IOException e) {
                warnings.accept(HostException.cannot("search " + folder, e).explanation());
            }
        }
    }

    private void scanFolder(Path folder, Consumer<String> warnings) throws IOException {
        Set<Path> bundles = new TreeSet<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            entries.forEach(bundles::add);
        }
        for (Path bundle : bundles) {
            if (bundle.toString().endsWith(".lv2") || Files.exists(manifestOf(bundle))) {
                String problem = Turtle.problem(manifestOf(bundle));
                if (problem == null) {
                    load(bundle);
                } else {
                    warnings.accept("skipping the bundle " + bundle + ": " + problem);
                }
            }
        }
    }

    /** Throws if the bundle is broken. */
    static void check(Path folder) {
        String problem = Turtle.problem(manifestOf(folder));
        if (problem != null) {
            throw HostException.refused(folder + " is no LV2 bundle: " + problem);
        }
    }

    void add(Path folder) {
        load(normal(folder));
        added.add(normal(folder));
    }

    private void load(Path bundle) {
        world.loadBundle(bundle);
        loaded.add(bundle);
    }

    /** Returns the path under which a folder was loaded as a bundle, or null if it was not loaded. */
    @Nullable
    Path find(Path folder) {
        if (loaded.contains(normal(folder))) {
            return normal(folder);
        }
        for (Path bundle : loaded) {
            try {
                if (Objects.equals(bundle.getFileName(), folder.getFileName()) && Files.isSameFile(bundle, folder)) {
                    return bundle;
                }
            } catch (IOException gone) {
                // One of the two has been deleted, so they are not the same.
            }
        }
        return null;
    }

    void remove(Path bundle) {
        loaded.remove(bundle);
        added.remove(bundle);
        try (Handle node = world.bundleNode(bundle)) {
            Lilv.lilv_world_unload_bundle(world.borrow(), node.borrow());
        }
    }

    /** Returns the bundles that were added on request, as opposed to found on the search path. */
    List<Path> added() {
        return List.copyOf(added);
    }

    private static Path manifestOf(Path bundle) {
        return bundle.resolve("manifest.ttl");
    }

    private static Path normal(Path folder) {
        return folder.toAbsolutePath().normalize();
    }
}

package dev.pedalhost.core.plugin;

import java.nio.file.Path;
import java.util.List;

/** A format whose plugins and presets come in bundles that can be added and removed while the host runs. */
public interface BundleFormat extends Format {
    /** Reads a bundle, or reads it again if it is known already. */
    void addBundle(Path folder);

    void removeBundle(Path folder);

    /** Returns the bundles that came through {@link #addBundle}. */
    List<Path> addedBundles();

    /** Returns a preset as Turtle, without prefix lines. */
    String showPreset(String uri);
}

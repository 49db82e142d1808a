package dev.pedalhost.core.plugin.ladspa;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The library that one instance runs, which is either the shared one or a private copy.
 *
 * <p>A plugin that has only run_multiple_synths expects all of its instances to be run in one call, which separate JACK
 * clients cannot do. So each such instance gets a copy of the library, in which it is the only one. No copy is used
 * twice, because fluidsynth-dssi crashes if it is instantiated after its last instance has gone.
 */
record PluginLibrary(
        Path file, Descriptor descriptor, @Nullable LibraryCopy copy) {
    static PluginLibrary of(Path file, Descriptor shared) {
        if (!shared.runsAllAtOnce()) {
            return new PluginLibrary(file, shared, null);
        }
        try {
            LibraryCopy copy = new LibraryCopy(file);
            for (Descriptor own : Descriptor.allIn(copy.borrow(), LadspaKind.DSSI)) {
                if (own.label().equals(shared.label())) {
                    return new PluginLibrary(file, own, copy);
                }
            }
            copy.close();
            throw new IOException("it has changed");
        } catch (IOException e) {
            throw new HostException(
                    Reason.INSTANTIATION_FAILED, "cannot load a copy of " + file + ": " + e.getMessage());
        }
    }

    /** Unloads the private copy, if there is one. The instance must be cleaned up first. */
    void release() {
        if (copy != null) {
            copy.close();
        }
    }
}

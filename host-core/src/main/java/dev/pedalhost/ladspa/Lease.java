package dev.pedalhost.ladspa;

import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.kernel.Natives;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * The code that one instance runs. Any thread.
 *
 * <p>A plugin that has only run_multiple_synths wants all its instances in one call, which separate JACK clients cannot
 * give. So each gets a copy of the library, in which it is the only one. Copies are never unloaded, but used again.
 */
record Lease(Path file, Descriptor descriptor) {
    private static final Map<Path, Deque<Lease>> SPARE = new HashMap<>();

    static synchronized Lease of(Path file, Descriptor shared) {
        if (!shared.runsAllAtOnce()) {
            return new Lease(file, shared);
        }
        Deque<Lease> spare = SPARE.getOrDefault(file, new ArrayDeque<>());
        for (Lease lease : spare) {
            if (lease.descriptor.label().equals(shared.label())) {
                spare.remove(lease);
                return lease;
            }
        }
        try {
            return Descriptor.allIn(Natives.loadCopy(file), Kind.DSSI).stream()
                    .filter(copy -> copy.label().equals(shared.label()))
                    .map(copy -> new Lease(file, copy))
                    .findFirst()
                    .orElseThrow(() -> new IOException("it has changed"));
        } catch (IOException e) {
            throw new HostException(
                    Reason.INSTANTIATION_FAILED, "cannot load a copy of " + file + ": " + e.getMessage());
        }
    }

    /** Once its instance is cleaned up. */
    void release() {
        synchronized (Lease.class) {
            if (descriptor.runsAllAtOnce()) {
                SPARE.computeIfAbsent(file, first -> new ArrayDeque<>()).push(this);
            }
        }
    }
}

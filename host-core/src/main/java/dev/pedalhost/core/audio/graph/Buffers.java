package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Handle;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Owns the buffers that a graph's plans use. Two plans never run at once, so each plan reuses the previous one's
 * buffers.
 */
final class Buffers {
    private final Pool samples = new Pool(Handle::sampleBuffer);
    private final Pool midi = new Pool(Handle::midiBuffer);
    private Set<Handle> kept = new HashSet<>();
    private Set<Handle> keptBefore = new HashSet<>();
    private @Nullable Handle noMidi;

    private static final class Pool {
        private final Supplier<Handle> maker;
        private final List<Handle> buffers = new ArrayList<>();
        private int used;

        Pool(Supplier<Handle> maker) {
            this.maker = maker;
        }

        Handle take() {
            if (used == buffers.size()) {
                buffers.add(maker.get());
            }
            return buffers.get(used++);
        }

        void trim() {
            while (buffers.size() > used) {
                buffers.remove(buffers.size() - 1).close();
            }
        }
    }

    void beginPlan() {
        samples.used = 0;
        midi.used = 0;
        keptBefore.addAll(kept);
        kept = new HashSet<>();
    }

    /** Returns a buffer for the new plan. Its contents are undefined at the start of each cycle. */
    Handle take(boolean forMidi) {
        return (forMidi ? midi : samples).take();
    }

    /** Returns a MIDI buffer that is always empty, because nothing writes to it. */
    Handle noMidi() {
        noMidi = keep(noMidi == null ? Handle.midiBuffer() : noMidi);
        return noMidi;
    }

    /**
     * Takes ownership of memory whose contents must survive from cycle to cycle. It is freed once a new plan no longer
     * passes it to this method.
     */
    Handle keep(Handle lasting) {
        kept.add(lasting);
        return lasting;
    }

    /** Frees the buffers that the new plan does not use. Call it only once the previous plan has stopped running. */
    void releaseUnused() {
        samples.trim();
        midi.trim();
        keptBefore.removeAll(kept);
        keptBefore.forEach(Handle::close);
        keptBefore = new HashSet<>();
        noMidi = kept.contains(noMidi) ? noMidi : null;
    }
}

package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Handle;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The memory behind a graph's plans. Two plans never run at once, so the next one takes over the last one's buffers. */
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

    /** A buffer whose contents mean nothing at the start of a cycle. */
    Handle take(boolean forMidi) {
        return (forMidi ? midi : samples).take();
    }

    /** A MIDI buffer that nothing ever writes to. */
    Handle noMidi() {
        noMidi = keep(noMidi == null ? Handle.midiBuffer() : noMidi);
        return noMidi;
    }

    /** Takes charge of memory whose contents must last, until a plan no longer asks for it. */
    Handle keep(Handle lasting) {
        kept.add(lasting);
        return lasting;
    }

    /** Once the plan before is out of use. */
    void releaseUnused() {
        samples.trim();
        midi.trim();
        keptBefore.removeAll(kept);
        keptBefore.forEach(Handle::close);
        keptBefore = new HashSet<>();
        noMidi = kept.contains(noMidi) ? noMidi : null;
    }
}

package dev.pedalhost.core.audio.jack;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel's record of the notes at one of the host's MIDI inputs, and of whose they are. One thread at a time. */
final class MidiInput extends Handle {
    /** The notes of further sources count as nobody's, and end when any source is cut. It mirrors jack_midi.h. */
    private static final int MAX_MIDI_SOURCES = 8;

    private final List<@Nullable Pointer> sources = new ArrayList<>(Collections.nCopies(MAX_MIDI_SOURCES, null));

    MidiInput() {
        super(KernelJack.ph_midi_input_new());
    }

    /** Sets the ports that are connected to it. One that stays keeps its place, and with it its notes. */
    void setSources(List<Pointer> ports) {
        sources.replaceAll(port -> ports.contains(port) ? port : null);
        for (Pointer port : ports) {
            if (!sources.contains(port) && sources.contains(null)) {
                sources.set(sources.indexOf(null), port);
            }
        }
        for (int i = 0; i < MAX_MIDI_SOURCES; i++) {
            KernelJack.ph_midi_input_set_source(borrow(), i, sources.get(i));
        }
    }

    /** Makes the next cycle release all that none of the present sources holds. */
    void releaseLost() {
        KernelJack.ph_midi_input_release_lost(borrow());
    }
}

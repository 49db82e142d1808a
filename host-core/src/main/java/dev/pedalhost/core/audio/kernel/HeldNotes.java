package dev.pedalhost.core.audio.kernel;

/** The notes and pedals that are down on one MIDI path. The kernel tracks them, and any thread may look. */
public final class HeldNotes extends Handle {
    public HeldNotes() {
        super(KernelApi.ph_held_notes_new());
    }

    public boolean isEmpty() {
        return !KernelApi.ph_held_notes_any(borrow());
    }

    /** Adds all that another holds. No cycle may be using this one. */
    public void addAll(HeldNotes other) {
        KernelApi.ph_held_notes_add(borrow(), other.borrow());
    }
}

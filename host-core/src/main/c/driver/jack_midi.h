/* Reads and writes JACK's MIDI ports, and tracks the notes that come in, so that those of a source that has been
 * disconnected can be released. */
#pragma once

#include <jack/jack.h>

#include "held_notes.h"

enum { MAX_MIDI_SOURCES = 8 }; /* MidiInput.java mirrors this. */

/* The notes at one input port. JACK merges the events of all sources, so each source's own buffer is read as well, to
 * know whose notes they are. */
typedef struct {
    HeldNotes held;
    atomic_bool source_lost;
    struct {
        jack_port_t *_Atomic port; /* Java sets this. It may be NULL. */
        jack_port_t *tracked;      /* `held` belongs to this port. */
        HeldNotes held;
    } sources[MAX_MIDI_SOURCES];
} MidiInput;

/* Appends the cycle's events at a port to a buffer. If a source has been lost, they follow the release of all that no
 * remaining source holds. `input` may be NULL. */
void midi_port_read(MidiBuffer *into, jack_port_t *port, MidiInput *input, jack_nframes_t frames);

/* Makes a buffer's events the cycle's output at a port, and tracks them in `held`, which may be NULL. */
void midi_port_write(jack_port_t *port, const MidiBuffer *events, HeldNotes *held, jack_nframes_t frames);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API MidiInput *ph_midi_input_new(void);
PH_API void ph_midi_input_set_source(MidiInput *input, int index, jack_port_t *source);
PH_API void ph_midi_input_release_lost(MidiInput *input);

/* The notes and pedals that are down on one MIDI path, so that exactly those can be released when the path ends. */
#pragma once

#include "midi_buffer.h"

enum { MIDI_CHANNELS = 16, ALL_CHANNELS = 0xFFFF };

/* A zeroed HeldNotes holds nothing. One thread at a time writes it, and any thread may read it. Each channel has two
 * words with a bit per note, and a third with bits for the pedals and for a pitch wheel that is off centre. */
typedef struct {
    _Atomic uint64_t words[MIDI_CHANNELS][3];
} HeldNotes;

/* Updates what is held from one message, or from all events of a buffer. */
void held_notes_track(HeldNotes *held, const uint8_t *bytes, size_t size);
void held_notes_track_all(HeldNotes *held, const MidiBuffer *events);

/* Appends the events that release what is held on the channels in the mask: note offs, then the pedals, then the pitch
 * wheel. `held` changes only when those events are tracked in their turn. */
void held_notes_release(const HeldNotes *held, unsigned channels, MidiBuffer *into);

/* Appends what a panic sends on every channel after the release, for notes that came some other way. */
void held_notes_append_panic(MidiBuffer *into);

void held_notes_clear(HeldNotes *held);

/* Removes from `held` all that `other` holds. */
void held_notes_subtract(HeldNotes *held, const HeldNotes *other);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API HeldNotes *ph_held_notes_new(void);
PH_API int ph_held_notes_any(const HeldNotes *held);
PH_API void ph_held_notes_add(HeldNotes *held, const HeldNotes *other);

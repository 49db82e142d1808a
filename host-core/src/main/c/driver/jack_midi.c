#include "driver/jack_midi.h"

#include <jack/midiport.h>

/* Sets `orphans` to all that is held at the input, but by none of its tracked sources. */
static void find_orphans(const MidiInput *input, HeldNotes *orphans)
{
    ph_held_notes_add(orphans, &input->held);
    for (int i = 0; i < MAX_MIDI_SOURCES; i++)
        held_notes_subtract(orphans, &input->sources[i].held);
}

/* Forgets the notes of each source that Java has replaced. Java learns of a source some cycles late, so a new one takes
 * over the notes that have come from nobody in the meantime. */
static void follow_sources(MidiInput *input)
{
    bool changed = false;
    for (int i = 0; i < MAX_MIDI_SOURCES; i++)
        changed |= input->sources[i].port != input->sources[i].tracked;
    if (!changed)
        return;
    HeldNotes orphans = {0};
    find_orphans(input, &orphans);
    for (int i = 0; i < MAX_MIDI_SOURCES; i++) {
        jack_port_t *port = input->sources[i].port;
        if (port != input->sources[i].tracked) {
            held_notes_clear(&input->sources[i].held);
            if (port)
                ph_held_notes_add(&input->sources[i].held, &orphans);
        }
        input->sources[i].tracked = port;
    }
}

static void release_lost(const MidiInput *input, MidiBuffer *into)
{
    HeldNotes lost = {0};
    find_orphans(input, &lost);
    held_notes_release(&lost, ALL_CHANNELS, into);
}

static void track_sources(MidiInput *input, jack_nframes_t frames)
{
    jack_midi_event_t event;
    for (int i = 0; i < MAX_MIDI_SOURCES; i++) {
        void *buffer = input->sources[i].tracked ? jack_port_get_buffer(input->sources[i].tracked, frames) : NULL;
        for (uint32_t n = 0, count = buffer ? jack_midi_get_event_count(buffer) : 0; n < count; n++)
            if (jack_midi_event_get(&event, buffer, n) == 0)
                held_notes_track(&input->sources[i].held, event.buffer, event.size);
    }
}

void midi_port_read(MidiBuffer *into, jack_port_t *port, MidiInput *input, jack_nframes_t frames)
{
    if (input) {
        /* Java sets the flag after the sources, so it is read before them. */
        const bool lost = input->source_lost && atomic_exchange(&input->source_lost, false);
        follow_sources(input);
        if (lost)
            release_lost(input, into);
        track_sources(input, frames);
    }
    jack_midi_event_t event;
    void *buffer = jack_port_get_buffer(port, frames);
    for (uint32_t i = 0, count = jack_midi_get_event_count(buffer); i < count; i++)
        if (jack_midi_event_get(&event, buffer, i) == 0)
            midi_append(into, event.time, event.buffer, (uint32_t)event.size);
    if (input)
        held_notes_track_all(&input->held, into);
}

void midi_port_write(jack_port_t *port, const MidiBuffer *events, HeldNotes *held, jack_nframes_t frames)
{
    const MidiEvent *event;
    void *buffer = jack_port_get_buffer(port, frames);
    jack_midi_clear_buffer(buffer);
    for (uint32_t at = 0; (event = midi_at(events, at)); at += midi_span(event))
        if (jack_midi_max_event_size(buffer) >= event->size) /* Otherwise JACK would print an error. */
            jack_midi_event_write(buffer, event->frame < frames ? event->frame : frames - 1, event->bytes, event->size);
    if (held)
        held_notes_track_all(held, events);
}

/* Creates a MidiInput with no sources. Release it with ph_free. */
PH_API MidiInput *ph_midi_input_new(void)
{
    return resident_alloc(sizeof(MidiInput));
}

/* Sets one of the output ports that are connected to the input, or NULL. The server must let a client read other
 * clients' buffers, as jackd does. */
PH_API void ph_midi_input_set_source(MidiInput *input, int index, jack_port_t *source)
{
    input->sources[index].port = source;
}

/* Makes the next cycle release all that is held at the input, but not by one of its present sources. */
PH_API void ph_midi_input_release_lost(MidiInput *input)
{
    input->source_lost = true;
}

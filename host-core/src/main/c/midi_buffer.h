/* One cycle of MIDI on one connection, in time order. Independent of JACK and of plugin formats. */
#pragma once

#include "base.h"

enum { MIDI_BUFFER_BYTES = 32768 };

typedef struct {
    uint32_t frame;
    uint32_t size;
    uint8_t bytes[];
} MidiEvent;

/* All zero is an empty buffer. */
typedef struct {
    uint32_t used;
    uint32_t last_frame;
    _Alignas(8) uint8_t events[MIDI_BUFFER_BYTES];
} MidiBuffer;

static inline void midi_clear(MidiBuffer *buffer)
{
    buffer->used = 0;
    buffer->last_frame = 0;
}

/* The event at a byte position, or NULL at the end. Position 0 is the first event. */
static inline const MidiEvent *midi_at(const MidiBuffer *buffer, uint32_t position)
{
    return position < buffer->used ? (const MidiEvent *)(const void *)(buffer->events + position) : NULL;
}

static inline uint32_t midi_span(const MidiEvent *event)
{
    return (uint32_t)sizeof(MidiEvent) + pad8(event->size);
}

/* An event that is out of order is moved up to the one before it. One that does not fit is left out. */
void midi_append(MidiBuffer *buffer, uint32_t frame, const uint8_t *bytes, uint32_t size);
void midi_append_all(MidiBuffer *buffer, const MidiBuffer *source);

/* Appends the controller with value 0 for each of the 16 channels. */
void midi_append_to_all_channels(MidiBuffer *buffer, uint8_t controller);

/* Replaces `into` by the events of both. At equal times those of `first` come first. */
void midi_merge(MidiBuffer *into, const MidiBuffer *first, const MidiBuffer *second);

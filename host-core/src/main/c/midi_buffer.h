/* A buffer that holds one cycle of MIDI events in time order. It depends neither on JACK nor on a plugin format. */
#pragma once

#include "base.h"

enum { MIDI_BUFFER_BYTES = 32768 };

/* The statuses and controllers that the kernel reads and writes. */
enum { MIDI_NOTE_OFF = 0x80, MIDI_NOTE_ON = 0x90, MIDI_CONTROL = 0xB0, MIDI_PITCH_WHEEL = 0xE0, MIDI_SYSTEM = 0xF0 };
enum { MIDI_ALL_SOUND_OFF = 120, MIDI_ALL_NOTES_OFF = 123 };

typedef struct {
    uint32_t frame;
    uint32_t size;
    uint8_t bytes[];
} MidiEvent;

/* A zeroed MidiBuffer is a valid empty buffer. */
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

/* Returns the event at a byte position, or NULL at the end. The first event is at position 0. */
static inline const MidiEvent *midi_at(const MidiBuffer *buffer, uint32_t position)
{
    return position < buffer->used ? (const MidiEvent *)(const void *)(buffer->events + position) : NULL;
}

static inline uint32_t midi_span(const MidiEvent *event)
{
    return (uint32_t)sizeof(MidiEvent) + pad8(event->size);
}

/* Appends an event. If it is earlier than the previous event, it gets that event's time. If it does not fit, it is
 * dropped, and the result is false. */
bool midi_append(MidiBuffer *buffer, uint32_t frame, const uint8_t *bytes, uint32_t size);
void midi_append_all(MidiBuffer *buffer, const MidiBuffer *source);

/* Appends a control change with the value 0 on each of the 16 channels. */
void midi_append_to_all_channels(MidiBuffer *buffer, uint8_t controller);

/* Replaces the contents of `into` with the events of both sources. At equal times, the events of `first` come first. */
void midi_merge(MidiBuffer *into, const MidiBuffer *first, const MidiBuffer *second);

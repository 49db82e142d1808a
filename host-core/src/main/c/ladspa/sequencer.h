/* Converts MIDI to the event structure of ALSA's sequencer, which DSSI synths expect. DSSI uses nothing else from
 * ALSA, so the structure is repeated here. */
#pragma once

#include "midi_buffer.h"

typedef struct {
    uint8_t type, flags, tag, queue;
    uint32_t frame;
    uint32_t unused[2];
    union {
        struct {
            uint8_t channel, note, velocity;
        } note;
        struct {
            uint8_t channel;
            uint32_t number;
            int32_t value;
        } control;
        struct __attribute__((packed)) {
            uint32_t size;
            const void *bytes;
        } exclusive;
    };
} SequencerEvent;

_Static_assert(sizeof(SequencerEvent) == 28, "the layout of snd_seq_event_t");

/* Converts one event. Returns false for a kind of message that synths do not receive. SysEx data is not copied, so
 * the result points into `event`. */
bool sequencer_event_of(SequencerEvent *into, const MidiEvent *event, uint32_t frame);

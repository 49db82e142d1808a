/* MIDI as DSSI wants it: in the event structure of ALSA's sequencer, which is all that DSSI takes from ALSA. */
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

/* False for a message that a synth is not given. System exclusive data stays where it is. */
bool sequencer_event_of(SequencerEvent *into, const MidiEvent *event, uint32_t frame);

/* A processor adapts one plugin format to a node. */
#pragma once

#include "position.h"

/* A stream is a port that carries audio, CV or MIDI. A node's streams are sorted by kind, then by port index.
 * StreamKind.java mirrors this. */
typedef enum { AUDIO_IN, CV_IN, MIDI_IN, AUDIO_OUT, CV_OUT, MIDI_OUT, STREAM_KINDS } StreamKind;

/* A part of a cycle that is short enough for the plugin. */
typedef struct {
    /* Holds one buffer per stream. Audio and CV buffers start at this block, while MIDI buffers hold the whole
     * cycle. A NULL MIDI buffer means that an input is empty, or that an output is to be discarded. */
    void *const *buffers;
    uint32_t offset; /* The block starts this many frames into the cycle. */
    uint32_t frames;
    const Position *position; /* This is NULL unless the position has changed. */
    uint64_t deadline_ns;     /* This is the position's, if the processor wants the position. */
} Block;

static inline bool block_holds(const Block *block, uint32_t frame)
{
    return frame >= block->offset && frame < block->offset + block->frames;
}

typedef struct Processor Processor;

struct Processor {
    void (*run)(Processor *processor, const Block *block);
    /* Returns whether messages are waiting for the plugin. If so, it is run even in the sleep mode of the bypass. */
    bool (*has_messages)(Processor *processor);
    /* Returns whether the plugin has handled all messages, and has finished the work that they caused. */
    bool (*is_idle)(Processor *processor);

    uint32_t max_frames;
    bool fixed_frames; /* If set, every block must be exactly max_frames long. */
    bool wants_position;
    const void
        *library; /* This is the token of the library with the plugin's code, or NULL if that is not in this process. */
};

/* The adapter between a node and one plugin format. */
#pragma once

#include "position.h"

/* Mirrored by StreamKind.java. A node's streams are sorted by kind, then by port index. */
typedef enum { AUDIO_IN, CV_IN, MIDI_IN, AUDIO_OUT, CV_OUT, MIDI_OUT, STREAM_KINDS } StreamKind;

/* A part of a cycle that is short enough for the plugin. */
typedef struct {
    /* One per stream. Samples start at this block. MIDI buffers hold the whole cycle; NULL is none in, or unwanted out.
     */
    void *const *buffers;
    uint32_t offset; /* from the start of the cycle */
    uint32_t frames;
    const Position *position; /* NULL unless there is news */
} Block;

static inline bool block_holds(const Block *block, uint32_t frame)
{
    return frame >= block->offset && frame < block->offset + block->frames;
}

typedef struct Processor Processor;

struct Processor {
    void (*run)(Processor *processor, const Block *block);
    /* Whether messages wait for the plugin, which must then be run even while it sleeps. */
    bool (*has_messages)(Processor *processor);
    uint32_t max_frames;
    bool fixed_frames; /* blocks must be exactly max_frames long */
    bool wants_position;
};

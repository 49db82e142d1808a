/* An instance's :mix and :level, which blend its plugin's output with the dry signal. */
#pragma once

#include "smooth_gain.h"

/* Delays the dry signal of each audio output by the plugin's latency. */
typedef struct DryLines {
    struct DryLines *older; /* A replaced one is kept until the node is freed, because a cycle may still use it. */
    uint32_t length;        /* This is the length of each line, a power of two. */
    float samples[];
} DryLines;

typedef struct {
    /* Java sets these, the lines first. */
    DryLines *_Atomic lines;
    atomic_uint latency;

    /* Only the audio thread uses these fields. */
    SmoothGain wet, dry;
    DryLines *lines_in_use;
    uint32_t delay;
    uint32_t written; /* Counts the frames that have gone into the lines. */
    uint32_t history; /* Counts the latest of those that came without a break, up to the lines' length. */
    bool started;
} Blend;

/* Sets the gains for the next block, and returns whether they do anything. If not, the other calls can be left out. */
bool blend_begin(Blend *blend, float mix, float decibels, uint32_t sample_rate);

/* Blends one output, counted from 0, in place. `dry` may be NULL. */
void blend_output(const Blend *blend, uint32_t output, float *wet, const float *dry, uint32_t frames);
void blend_end(Blend *blend, uint32_t frames);

/* Sets the latency, and returns false if memory has run out. Audio threads must not call these two. */
bool blend_set_latency(Blend *blend, uint32_t outputs, uint32_t frames);
void blend_destroy(Blend *blend);

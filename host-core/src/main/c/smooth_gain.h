/* A gain that moves to each new target in a straight line, within a fixed time. */
#pragma once

#include "base.h"

/* A level of this many decibels or fewer is silence. Controls.java mirrors it. */
enum { SILENT_DECIBELS = -60 };

typedef struct {
    float value, target, step;
    uint32_t frames_left;
} SmoothGain;

float gain_of_decibels(float decibels);

static inline SmoothGain smooth_gain_at(float value)
{
    return (SmoothGain){value, value, 0, 0};
}

static inline bool smooth_gain_stays_at(const SmoothGain *gain, float value)
{
    return gain->frames_left == 0 && gain->value == value;
}

/* Returns the gain for a frame of the present block. */
static inline float smooth_gain_for(const SmoothGain *gain, uint32_t frame)
{
    return frame + 1 < gain->frames_left ? gain->value + gain->step * (float)(frame + 1) : gain->target;
}

void smooth_gain_aim(SmoothGain *gain, float target, uint32_t sample_rate);

/* Multiplies a block by the gain, in place. A gain of 0 gives exact silence. */
void smooth_gain_apply(const SmoothGain *gain, float *samples, uint32_t frames);
void smooth_gain_advance(SmoothGain *gain, uint32_t frames);

/* The three gains that take a plugin in and out of the signal path. */
#pragma once

#include "dsp.h"

/* Mirrored by Node.java. With BYPASS_BY_PLUGIN the plugin has a switch of its own and the host stays out of it. */
typedef enum { BYPASS_FADE, BYPASS_HARD, BYPASS_TRAILS, BYPASS_SLEEP, BYPASS_BY_PLUGIN } BypassMode;

typedef struct {
    Ramp send; /* input to plugin */
    Ramp wet;  /* plugin to output */
    Ramp dry;  /* input to output */
    float fade_step;
    bool engaged;
    bool started;
} Bypass;

void bypass_init(Bypass *bypass, float sample_rate);

/* Aims the gains for the next cycle. */
void bypass_update(Bypass *bypass, bool engaged, BypassMode mode);
void bypass_advance(Bypass *bypass, uint32_t frames);

/* Whether the plugin alone is heard, and hears all of its input. */
static inline bool bypass_is_off(const Bypass *bypass)
{
    return ramp_stays_at(&bypass->send, 1) && ramp_stays_at(&bypass->wet, 1) && ramp_stays_at(&bypass->dry, 0);
}

/* Turns the plugin's output into the node's, in place. `in` is NULL where there is no dry signal. */
void bypass_mix(const Bypass *bypass, float *out, const float *in, uint32_t frames);

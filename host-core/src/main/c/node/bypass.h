/* The host's bypass. It uses three gains to take a plugin into and out of the signal path. */
#pragma once

#include "dsp.h"

/* How a plugin is bypassed. With BYPASS_BY_PLUGIN the plugin has its own switch, and the host does nothing.
 * Node.java mirrors that member, and BypassMode.java mirrors the others. */
typedef enum { BYPASS_FADE, BYPASS_HARD, BYPASS_TRAILS, BYPASS_SLEEP, BYPASS_BY_PLUGIN } BypassMode;

typedef struct {
    Ramp send; /* Scales the input on its way to the plugin. */
    Ramp wet;  /* Scales the plugin's output. */
    Ramp dry;  /* Scales the input on its way to the output. */
    float fade_step;
    bool engaged;
    bool started;
} Bypass;

void bypass_init(Bypass *bypass, float sample_rate);

/* Sets the targets of the gains for the next cycle. */
void bypass_update(Bypass *bypass, bool engaged, BypassMode mode);
void bypass_advance(Bypass *bypass, uint32_t frames);

/* Returns whether the bypass has no effect: the plugin gets all of the input, and only its output is heard. */
static inline bool bypass_is_off(const Bypass *bypass)
{
    return ramp_stays_at(&bypass->send, 1) && ramp_stays_at(&bypass->wet, 1) && ramp_stays_at(&bypass->dry, 0);
}

/* Mixes the plugin's output in `out` with the dry signal, in place. `in` is NULL if there is no dry signal. */
void bypass_mix(const Bypass *bypass, float *out, const float *in, uint32_t frames);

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
    float dry_level; /* Scales the dry signal further. It is below 1 only around a pause. */
    bool engaged;
    bool pausing; /* The gains are on their way into a pause, or back out of one. */
    bool started;
} Bypass;

void bypass_init(Bypass *bypass, float sample_rate);

/* Sets the targets of the gains for the next cycle. */
void bypass_update(Bypass *bypass, bool engaged, BypassMode mode);
/* Sets the targets for the next cycle so that the plugin fades out for a pause, whatever the mode is. The dry signal
 * stands in at `level`, or at full level if it is heard already. bypass_update fades the plugin back in. */
void bypass_pause(Bypass *bypass, float level);

/* Does the same without a fade, for a plugin that cannot run any more. */
void bypass_pause_now(Bypass *bypass, float level);

/* Returns whether the plugin neither receives its input nor is heard. */
static inline bool bypass_is_complete(const Bypass *bypass)
{
    return ramp_stays_at(&bypass->send, 0) && ramp_stays_at(&bypass->wet, 0);
}

void bypass_advance(Bypass *bypass, uint32_t frames);

/* Returns whether the bypass has no effect: the plugin gets all of the input, and only its output is heard. */
static inline bool bypass_is_off(const Bypass *bypass)
{
    return ramp_stays_at(&bypass->send, 1) && ramp_stays_at(&bypass->wet, 1) && ramp_stays_at(&bypass->dry, 0);
}

/* Mixes the plugin's output in `out` with the dry signal, in place. `in` is NULL if there is no dry signal. */
void bypass_mix(const Bypass *bypass, float *out, const float *in, uint32_t frames);

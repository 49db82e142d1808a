/* The rig's volume and mute. */
#pragma once

#include <math.h>

#include "node/controls.h"
#include "smooth_gain.h"

/* Kernel.java mirrors this. */
typedef enum { RIG_VOLUME, RIG_MUTE, RIG_TUNER, RIG_REWIRING, RIG_SLOTS } RigSlot;

/* Returns the gain for all that goes to the sound card. A mapping cannot take it beyond 12 dB. */
static inline float volume_of(const Kernel *kernel)
{
    const NodeMemory *rig = kernel->rig;
    if (!rig)
        return 1;
    const bool muted = rig->slots[RIG_MUTE].value > 0.5F || rig->slots[RIG_TUNER].value > 0.5F ||
                       rig->slots[RIG_REWIRING].value > 0.5F;
    return muted ? 0 : gain_of_decibels(fminf(rig->slots[RIG_VOLUME].value, 12));
}

/* The audio thread: runs cycles of random lengths on noise and notes, and checks all that comes out. */
#pragma once

#include "rig.h"

extern atomic_uint audio_cycles;

/* The factor by which the victim's whole output differed from its input in the last cycle, or NaN. */
extern _Atomic float faulty_gain;

void audio_start(Rig *rig, Random rng);
void audio_stop(void);

/* Once stopped: goes on with the offline driver, on this thread. */
void audio_render(Rig *rig, Plan *plan, int cycles);

/* The harness's audio thread. It runs cycles of random lengths on noise and notes, and checks every output. */
#pragma once

#include "rig.h"

extern atomic_uint audio_cycles;

/* The gain of the faulty node in the last cycle, or NaN if it was not the same for all samples. */
extern _Atomic float faulty_gain;

void audio_start(Rig *rig, Random rng);
void audio_stop(void);

/* Runs more cycles with the offline driver, on the calling thread. The audio thread must be stopped first. */
void audio_render(Rig *rig, Plan *plan, int cycles);

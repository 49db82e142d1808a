/* A gain that several wires share, to take a whole board in or out. It outlives the plans that use it. */
#pragma once

#include "dsp.h"

typedef struct {
    Ramp gain;
    uint32_t last_frames;
    _Atomic float peak; /* of what it has let through, since Java last looked */
} Fader;

/* Once in each cycle, before any fader_run. */
void fader_set_target(Fader *fader, bool open, uint32_t frames);
void fader_run(Fader *fader, float *out, const float *in, uint32_t frames);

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

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API Fader *ph_fader_new(int open, uint32_t fade_frames);
PH_API float ph_fader_take_peak(Fader *fader);

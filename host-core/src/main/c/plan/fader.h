/* A gain that fades one connection, or all that enter or leave a board. It keeps its state when the plan is
 * replaced. */
#pragma once

#include "dsp.h"

typedef struct {
    Ramp gains[MAX_STAGES]; /* Holds the gain of each block in a pipeline, as a ring. */
    uint32_t newest;
    uint32_t last_frames;
    _Atomic float reached; /* Holds the gain at the start of the oldest block of the latest cycle. */
    _Atomic float peak;    /* Holds the output's peak since Java last took it. */
} Fader;

/* Advances the fade and sets its target. The plan calls it once in each cycle, before any fader_run. `oldest` is the
 * age of the oldest block that is still to be heard. */
void fader_set_target(Fader *fader, bool open, uint32_t frames, uint32_t oldest);

/* Applies the gain of the block of this age, so that a fade falls on the same audio in every stage of a pipeline. */
void fader_run(Fader *fader, float *out, const float *in, uint32_t frames, uint32_t age);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Fader *ph_fader_new(int open, uint32_t fade_frames);
PH_API float ph_fader_take_peak(Fader *fader);
PH_API float ph_fader_gain(Fader *fader);

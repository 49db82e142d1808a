/* Arithmetic on blocks of samples. The loops are written for the compiler to vectorise. */
#pragma once

#include "base.h"

/* A gain that moves in a straight line, by `step` a frame, and then stays at its target, which is 0 or 1. */
typedef struct {
    float value;
    float target;
    float step;
} Ramp;

static inline bool ramp_stays_at(const Ramp *ramp, float value)
{
    return ramp->value == value && ramp->target == value;
}

void ramp_advance(Ramp *ramp, uint32_t frames);

/* out = in * ramp, which may be in place. At rest at 0 or 1 the result is exact, whatever `in` holds. */
void dsp_scale(float *out, const float *in, const Ramp *ramp, uint32_t frames);

/* out += in * ramp */
void dsp_add_scaled(float *restrict out, const float *restrict in, const Ramp *ramp, uint32_t frames);

void dsp_add(float *restrict out, const float *restrict in, uint32_t frames);
bool dsp_is_finite(const float *in, uint32_t frames);
float dsp_peak(const float *in, uint32_t frames);

static inline void dsp_clear(float *out, uint32_t frames)
{
    memset(out, 0, frames * sizeof(float));
}

static inline void dsp_copy(float *restrict out, const float *restrict in, uint32_t frames)
{
    memcpy(out, in, frames * sizeof(float));
}

/* Makes this thread flush denormals to zero, and returns the mode to give to dsp_restore_mode. */
uint64_t dsp_flush_denormals(void);
void dsp_restore_mode(uint64_t mode);

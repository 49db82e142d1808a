/* Arithmetic on blocks of samples. The loops are written for the compiler to vectorise. */
#pragma once

#include "base.h"

/* A gain that changes linearly by `step` per frame until it reaches its target, which is 0 or 1. */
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

/* Multiplies `in` by the ramp into `out`, which may be the same buffer. If the ramp stays at 0 or 1, the result is
 * exact silence or an exact copy, whatever `in` holds. */
void dsp_scale(float *out, const float *in, const Ramp *ramp, uint32_t frames);

/* Multiplies `in` by the ramp and by `gain`, and adds the result to `out`. */
void dsp_add_scaled(float *restrict out, const float *restrict in, const Ramp *ramp, float gain, uint32_t frames);

void dsp_add(float *restrict out, const float *restrict in, uint32_t frames);
bool dsp_is_finite(const float *in, uint32_t frames);
float dsp_peak(const float *in, uint32_t frames);

/* Returns the sum of the squares. */
float dsp_energy(const float *in, uint32_t frames);

/* Copies `in` to `out`, which may be the same buffer, with zeros in place of NaN and infinity. */
void dsp_clean(float *out, const float *in, uint32_t frames);

static inline void dsp_clear(float *out, uint32_t frames)
{
    memset(out, 0, frames * sizeof(float));
}

static inline void dsp_copy(float *restrict out, const float *restrict in, uint32_t frames)
{
    memcpy(out, in, frames * sizeof(float));
}

/* Makes this thread flush denormals to zero, and returns the previous mode for dsp_restore_mode. */
uint64_t dsp_flush_denormals(void);
void dsp_restore_mode(uint64_t mode);

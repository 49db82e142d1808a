#include "dsp.h"

#include <math.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

static float slope_of(const Ramp *ramp)
{
    return ramp->target > ramp->value ? ramp->step : -ramp->step;
}

/* Returns how many of the next frames pass before the ramp reaches its target. */
static int moving_frames(const Ramp *ramp, uint32_t frames)
{
    if (ramp->value == ramp->target)
        return 0;
    const float needed = fabsf(ramp->target - ramp->value) / ramp->step;
    return needed < (float)frames ? (int)needed : (int)frames;
}

void ramp_advance(Ramp *ramp, uint32_t frames)
{
    const bool arrives = moving_frames(ramp, frames + 1) <= (int)frames;
    ramp->value = arrives ? ramp->target : ramp->value + slope_of(ramp) * (float)frames;
}

void dsp_scale(float *out, const float *in, const Ramp *ramp, uint32_t frames)
{
    const int moving = moving_frames(ramp, frames);
    const float start = ramp->value;
    const float slope = slope_of(ramp);
    for (int i = 0; i < moving; i++)
        out[i] = in[i] * (start + slope * (float)(i + 1));
    if (ramp->target == 0)
        dsp_clear(out + moving, frames - moving);
    else if (out != in)
        dsp_copy(out + moving, in + moving, frames - moving);
}

void dsp_add_scaled(float *restrict out, const float *restrict in, const Ramp *ramp, float gain, uint32_t frames)
{
    const int moving = moving_frames(ramp, frames);
    const float start = ramp->value;
    const float slope = slope_of(ramp);
    for (int i = 0; i < moving; i++)
        out[i] += in[i] * gain * (start + slope * (float)(i + 1));
    for (uint32_t i = moving; ramp->target != 0 && i < frames; i++)
        out[i] += in[i] * gain;
}

void dsp_add(float *restrict out, const float *restrict in, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++)
        out[i] += in[i];
}

bool dsp_is_finite(const float *in, uint32_t frames)
{
    uint32_t carries = 0; /* Adding one to an exponent of all ones carries into the sign bit. */
    for (uint32_t i = 0; i < frames; i++)
        carries |= (float_bits(in[i]) & 0x7F800000U) + 0x00800000U;
    return carries >> 31 == 0;
}

void dsp_clean(float *out, const float *in, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++)
        out[i] = isfinite(in[i]) ? in[i] : 0;
}

float dsp_energy(const float *in, uint32_t frames)
{
    float sum = 0;
    for (uint32_t i = 0; i < frames; i++)
        sum += in[i] * in[i];
    return sum;
}

float dsp_peak(const float *in, uint32_t frames)
{
    float peak = 0;
    for (uint32_t i = 0; i < frames; i++)
        peak = fabsf(in[i]) > peak ? fabsf(in[i]) : peak;
    return peak;
}

#if defined(__x86_64__)
enum { FLUSH_BITS = 0x8040 }; /* These are MXCSR's flush-to-zero and denormals-are-zero bits. */

static uint64_t current_mode(void)
{
    return _mm_getcsr();
}

void dsp_restore_mode(uint64_t mode)
{
    _mm_setcsr((unsigned)mode);
}
#elif defined(__aarch64__)
enum { FLUSH_BITS = 1 << 24 };

static uint64_t current_mode(void)
{
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

void dsp_restore_mode(uint64_t mode)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}
#else
#error "pedalhost runs on x86-64 and arm64"
#endif

uint64_t dsp_flush_denormals(void)
{
    const uint64_t mode = current_mode();
    if ((mode & FLUSH_BITS) != FLUSH_BITS)
        dsp_restore_mode(mode | FLUSH_BITS);
    return mode;
}

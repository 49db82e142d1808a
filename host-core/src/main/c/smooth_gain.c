#include "smooth_gain.h"

#include <math.h>

#include "dsp.h"

enum { MOVES_PER_SECOND = 50 };

float gain_of_decibels(float decibels)
{
    return decibels == 0 ? 1 : decibels > SILENT_DECIBELS ? powf(10, decibels / 20) : 0;
}

void smooth_gain_aim(SmoothGain *gain, float target, uint32_t sample_rate)
{
    if (target == gain->target)
        return;
    gain->target = target;
    gain->frames_left = sample_rate / MOVES_PER_SECOND + 1;
    gain->step = (target - gain->value) / (float)gain->frames_left;
}

void smooth_gain_apply(const SmoothGain *gain, float *samples, uint32_t frames)
{
    if (smooth_gain_stays_at(gain, 0))
        dsp_clear(samples, frames);
    else if (!smooth_gain_stays_at(gain, 1))
        for (uint32_t i = 0; i < frames; i++)
            samples[i] *= smooth_gain_for(gain, i);
}

void smooth_gain_advance(SmoothGain *gain, uint32_t frames)
{
    if (frames > 0)
        gain->value = smooth_gain_for(gain, frames - 1);
    gain->frames_left -= frames < gain->frames_left ? frames : gain->frames_left;
}

#include "node/blend.h"

#include <math.h>
#include <stdlib.h>

/* A mapping may go beyond a control's range, but not to a level that overflows. */
static const float MAX_DECIBELS = 60;

bool blend_begin(Blend *blend, float mix, float decibels, uint32_t sample_rate)
{
    const bool at_rest =
        !blend->started || (smooth_gain_stays_at(&blend->wet, 1) && smooth_gain_stays_at(&blend->dry, 0));
    if (mix >= 1 && decibels == 0 && at_rest) {
        blend->wet = smooth_gain_at(1);
        blend->started = true;
        blend->history = 0;
        return false;
    }
    blend->delay = blend->latency;
    DryLines *lines = blend->lines;
    blend->history = lines == blend->lines_in_use ? blend->history : 0;
    blend->lines_in_use = lines;
    const float level = gain_of_decibels(fminf(decibels, MAX_DECIBELS));
    const float share = fmaxf(0, fminf(mix, 1));
    if (!blend->started) {
        blend->wet = smooth_gain_at(share * level);
        blend->dry = smooth_gain_at((1 - share) * level);
        blend->started = true;
    } else if (blend->history >= blend->delay) { /* Until then, the lines would bring the dry signal in with a step. */
        smooth_gain_aim(&blend->wet, share * level, sample_rate);
        smooth_gain_aim(&blend->dry, (1 - share) * level, sample_rate);
    }
    return true;
}

void blend_output(const Blend *blend, uint32_t output, float *wet, const float *dry, uint32_t frames)
{
    smooth_gain_apply(&blend->wet, wet, frames);
    DryLines *lines = blend->lines_in_use;
    for (uint32_t i = 0; dry && i < frames; i++) {
        float sample = dry[i];
        if (lines) {
            float *line = lines->samples + (size_t)output * lines->length;
            line[(blend->written + i) & (lines->length - 1)] = sample;
            sample = line[(blend->written + i - blend->delay) & (lines->length - 1)];
        }
        wet[i] += sample * smooth_gain_for(&blend->dry, i);
    }
}

void blend_end(Blend *blend, uint32_t frames)
{
    smooth_gain_advance(&blend->wet, frames);
    smooth_gain_advance(&blend->dry, frames);
    blend->written += frames;
    if (blend->lines_in_use && blend->history < blend->lines_in_use->length)
        blend->history += frames;
}

bool blend_set_latency(Blend *blend, uint32_t outputs, uint32_t frames)
{
    DryLines *old = blend->lines;
    if (frames > 0 && (!old || frames >= old->length)) {
        uint32_t length = 1;
        while (length <= frames)
            length *= 2;
        DryLines *lines = resident_alloc(sizeof(DryLines) + (size_t)outputs * length * sizeof(float));
        if (!lines)
            return false;
        lines->older = old;
        lines->length = length;
        blend->lines = lines;
    }
    blend->latency = frames;
    return true;
}

void blend_destroy(Blend *blend)
{
    for (DryLines *lines = blend->lines, *older; lines; lines = older) {
        older = lines->older;
        free(lines);
    }
}

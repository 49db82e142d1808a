#include "plan/delay_line.h"

struct DelayLine {
    uint32_t mask;
    uint32_t written;
    uint32_t history; /* Counts the frames written so far, up to the line's length. */
    uint32_t delay;
    float samples[];
};

void delay_line_run(DelayLine *line, float *out, const float *in, uint32_t delay, uint32_t frames)
{
    if (delay > line->history)
        /* The old delay stays until the line has filled, because a brief misalignment is better than a gap. */
        delay = line->delay;
    const uint32_t start = line->written;
    const uint32_t mask = line->mask;
    for (uint32_t i = 0; i < frames; i++)
        line->samples[(start + i) & mask] = in[i];
    for (uint32_t i = 0; i < frames; i++)
        out[i] = line->samples[(start + i - delay) & mask];
    for (uint32_t i = 0; delay != line->delay && i < frames; i++) {
        const float old = line->samples[(start + i - line->delay) & mask];
        out[i] = old + (out[i] - old) * (float)(i + 1) / (float)frames;
    }
    line->written = start + frames;
    line->history = line->history < mask ? line->history + frames : line->history;
    line->delay = delay;
}

/* Creates a line for delays of up to `max_delay` frames. Its first block fades from `delay`. Release it with
 * ph_free. */
PH_API DelayLine *ph_delay_line_new(uint32_t max_delay, uint32_t delay)
{
    uint32_t length = MAX_PERIOD;
    while (length < max_delay + MAX_PERIOD)
        length *= 2;
    DelayLine *line = resident_alloc(sizeof(DelayLine) + length * sizeof(float));
    if (line) {
        line->mask = length - 1;
        line->delay = delay;
    }
    return line;
}

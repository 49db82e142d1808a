/* A delay line for latency compensation. It delays a signal to align it with a path that has more latency, and keeps
 * its contents when the plan is replaced. */
#pragma once

#include "base.h"

typedef struct DelayLine DelayLine;

/* Delays one block. If `delay` has changed, it crossfades from the old delay over the block. */
void delay_line_run(DelayLine *line, float *out, const float *in, uint32_t delay, uint32_t frames);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API DelayLine *ph_delay_line_new(uint32_t max_delay, uint32_t delay);

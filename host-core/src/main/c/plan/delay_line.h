/* Holds a signal back, so that it meets a path with more latency in step. It outlives the plans that use it. */
#pragma once

#include "base.h"

typedef struct DelayLine DelayLine;

/* A change of `delay` is crossfaded over the block. */
void delay_line_run(DelayLine *line, float *out, const float *in, uint32_t delay, uint32_t frames);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API DelayLine *ph_delay_line_new(uint32_t max_delay, uint32_t delay);

/* A plugin that multiplies by a linear factor, so that results are exact, and counts its runs. */
#include "plugin.h"

typedef struct {
    float *in, *out, *gain, *runs;
    float count;
} Plugin;

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->in[i] * *self->gain;
    *self->runs = ++self->count;
}

EXPORT_PLUGIN("gain", no_setup, NULL, NULL)

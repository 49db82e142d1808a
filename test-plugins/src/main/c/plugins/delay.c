/* A delay with feedback. It can report its delay as latency. */
#include "plugin.h"

enum { LENGTH = 1 << 16 };

typedef struct {
    float *in, *out, *frames, *feedback, *reports, *latency;
    uint32_t written;
    float line[LENGTH];
} Plugin;

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    const uint32_t delay = (uint32_t)*self->frames;
    for (uint32_t i = 0; i < frames; i++, self->written++) {
        self->out[i] = self->line[(self->written - delay) % LENGTH];
        self->line[self->written % LENGTH] = self->in[i] + self->out[i] * *self->feedback;
    }
    *self->latency = *self->reports > 0 ? (float)delay : 0;
}

EXPORT_PLUGIN("delay", no_setup, NULL, NULL)

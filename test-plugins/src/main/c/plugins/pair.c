/* A plugin that puts out half the sum and half the difference of two inputs. It clears its outputs before it reads,
 * so its result is wrong if an output shares a buffer with an input. */
#include "plugin.h"

typedef struct {
    float *a, *b, *sum, *difference;
} Plugin;

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    memset(self->sum, 0, frames * sizeof(float));
    memset(self->difference, 0, frames * sizeof(float));
    for (uint32_t i = 0; i < frames; i++) {
        self->sum[i] += (self->a[i] + self->b[i]) / 2;
        self->difference[i] += (self->a[i] - self->b[i]) / 2;
    }
}

EXPORT_PLUGIN("pair", no_setup, NULL, NULL)

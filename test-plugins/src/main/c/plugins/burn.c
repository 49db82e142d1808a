/* A plugin that passes its input through, and uses a given amount of CPU time in each run. */
#include <time.h>

#include "plugin.h"

typedef struct {
    float *in, *out, *microseconds;
} Plugin;

static double used_microseconds(void)
{
    struct timespec used;
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec * 1e6 + (double)used.tv_nsec / 1e3;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    const double end = used_microseconds() + *self->microseconds;
    while (used_microseconds() < end) {
    }
    memcpy(self->out, self->in, frames * sizeof(float));
}

EXPORT_PLUGIN("burn", no_setup, NULL, NULL)

/* A plugin that kills the process that instantiates it, if a file named "deadly" is in the working directory. */
#include <signal.h>
#include <unistd.h>

#include "plugin.h"

typedef struct {
    float *in, *out;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    (void)self, (void)features;
    return access("deadly", F_OK) != 0 || raise(SIGKILL) != 0;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = -self->in[i];
}

EXPORT_PLUGIN("deadly", setup, NULL, NULL)

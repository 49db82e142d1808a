/* A plugin whose instantiation blocks while the file /tmp/pedalhost-gate-PID exists. It gives the file one byte to
 * show that it is waiting. */
#include <stdio.h>
#include <unistd.h>

#include "plugin.h"

typedef struct {
    float *unused;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    (void)self, (void)features;
    char gate[64];
    (void)snprintf(gate, sizeof gate, "/tmp/pedalhost-gate-%d", getpid());
    for (int waited = 0; waited < 3000 && truncate(gate, 1) == 0; waited++)
        usleep(10000);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    (void)handle, (void)frames;
}

EXPORT_PLUGIN("slow-start", setup, NULL, NULL)

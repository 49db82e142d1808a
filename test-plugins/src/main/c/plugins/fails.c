/* A plugin whose instantiation always fails. */
#include "plugin.h"

typedef struct {
    float *unused;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    (void)self, (void)features;
    return false;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    (void)handle, (void)frames;
}

EXPORT_PLUGIN("fails", setup, NULL, NULL)

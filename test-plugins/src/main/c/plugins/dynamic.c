/* A plugin that describes itself through a dynamic manifest, and puts out a constant. */
#include <lv2/dynmanifest/dynmanifest.h>

#include "plugin.h"

typedef struct {
    float *out;
} Plugin;

static void run(LV2_Handle handle, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++)
        ((Plugin *)handle)->out[i] = 0.375F;
}

EXPORT_PLUGIN("dynamic", no_setup, NULL, NULL)

LV2_SYMBOL_EXPORT int lv2_dyn_manifest_open(LV2_Dyn_Manifest_Handle *handle, const LV2_Feature *const *features)
{
    (void)features;
    *handle = NULL;
    return 0;
}

LV2_SYMBOL_EXPORT int lv2_dyn_manifest_get_subjects(LV2_Dyn_Manifest_Handle handle, FILE *out)
{
    (void)handle;
    return fputs("<" TEST_URI "dynamic> a <" LV2_CORE__Plugin "> .\n", out) < 0;
}

LV2_SYMBOL_EXPORT int lv2_dyn_manifest_get_data(LV2_Dyn_Manifest_Handle handle, FILE *out, const char *uri)
{
    (void)handle;
    return fprintf(out,
                   "@prefix lv2: <" LV2_CORE_PREFIX "> .\n"
                   "<%s> <http://usefulinc.com/ns/doap#name> \"Dynamic\" ; lv2:binary <plugin.so> ;\n"
                   "  lv2:port [ a lv2:OutputPort, lv2:AudioPort ; lv2:index 0 ; lv2:symbol \"out\" ] .\n",
                   uri) < 0;
}

LV2_SYMBOL_EXPORT void lv2_dyn_manifest_close(LV2_Dyn_Manifest_Handle handle)
{
    (void)handle;
}

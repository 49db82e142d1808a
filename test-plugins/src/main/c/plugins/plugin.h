/* Code that the test plugins share. Each plugin's structure must start with its port pointers, in port order. */
#pragma once

#include <lv2/atom/util.h>
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <lv2/urid/urid.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define TEST_URI "urn:pedalhost:test:"

static inline void connect_port(LV2_Handle plugin, uint32_t port, void *buffer)
{
    ((void **)plugin)[port] = buffer;
}

static inline LV2_URID urid_of(const LV2_Feature *const *features, const char *uri)
{
    const LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    return map->map(map->handle, uri);
}

/* Exports a plugin whose structure is named `Plugin`. `setup` initialises a zeroed one, and returns whether it
 * succeeded. */
#define EXPORT_PLUGIN(name, setup, activate, extension_data)                                                           \
    EXPORT_PLUGIN_WITH_CLEANUP(name, setup, activate, extension_data, free)
#define EXPORT_PLUGIN_WITH_CLEANUP(name, setup, activate, extension_data, cleanup)                                     \
    static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate, const char *bundle,                   \
                                  const LV2_Feature *const *features)                                                  \
    {                                                                                                                  \
        (void)descriptor, (void)rate, (void)bundle;                                                                    \
        Plugin *self = calloc(1, sizeof(Plugin));                                                                      \
        if (self && (setup)(self, features))                                                                           \
            return self;                                                                                               \
        free(self);                                                                                                    \
        return NULL;                                                                                                   \
    }                                                                                                                  \
    LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index)                                             \
    {                                                                                                                  \
        static const LV2_Descriptor descriptor = {TEST_URI name, instantiate, connect_port, activate,                  \
                                                  run,           NULL,        cleanup,      extension_data};           \
        return index == 0 ? &descriptor : NULL;                                                                        \
    }

static inline bool no_setup(void *plugin, const LV2_Feature *const *features)
{
    (void)plugin, (void)features;
    return true;
}

/* A plugin that puts out a level and saves it in a file of its own. Its restore is slow, and it counts the runs that
 * overlap one. */
#include <lv2/state/state.h>
#include <stdio.h>
#include <unistd.h>

#include "plugin.h"

typedef struct {
    float *out, *keep, *fail, *overlaps;
    LV2_URID key, path_type;
    const LV2_State_Make_Path *make;
    const LV2_State_Free_Path *release;
    _Atomic float level;
    atomic_bool restoring, failing, oversized;
    float overlap_count;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->key = urid_of(features, TEST_URI "file");
    self->path_type = urid_of(features, LV2_ATOM__Path);
    self->make = lv2_features_data(features, LV2_STATE__makePath);
    self->release = lv2_features_data(features, LV2_STATE__freePath);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    if (*self->keep != 0)
        self->level = *self->keep;
    self->failing = *self->fail == 1;
    self->oversized = *self->fail > 0 && *self->fail < 1;
    self->overlap_count += self->restoring ? 1 : 0;
    *self->overlaps = self->overlap_count;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->level;
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features)
{
    Plugin *self = handle;
    if (self->failing)
        return LV2_STATE_ERR_UNKNOWN;
    if (self->oversized)
        store(state, self->key, self, (size_t)1 << 30, self->path_type, flags);
    const LV2_State_Map_Path *map = lv2_features_data(features, LV2_STATE__mapPath);
    char *path = self->make->path(self->make->handle, "tape/level ü.bin");
    FILE *file = fopen(path, "wb");
    const float level = self->level;
    const bool written = file && fwrite(&level, sizeof level, 1, file) == 1;
    const bool closed = file && fclose(file) == 0;
    char *name = map->abstract_path(map->handle, path);
    store(state, self->key, name, strlen(name) + 1, self->path_type, flags);
    self->release->free_path(self->release->handle, name);
    self->release->free_path(self->release->handle, path);
    return written && closed ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                                uint32_t flags, const LV2_Feature *const *features)
{
    Plugin *self = handle;
    const LV2_State_Map_Path *map = lv2_features_data(features, LV2_STATE__mapPath);
    size_t size;
    uint32_t type;
    const char *name = retrieve(state, self->key, &size, &type, &flags);
    if (!name)
        return LV2_STATE_ERR_NO_PROPERTY;
    self->restoring = true;
    usleep(50000);
    char *path = map->absolute_path(map->handle, name);
    FILE *file = fopen(path, "rb");
    float level = 0;
    const bool read = file && fread(&level, sizeof level, 1, file) == 1;
    if (file && fclose(file) == 0 && read)
        self->level = level;
    self->release->free_path(self->release->handle, path);
    self->restoring = false;
    return read ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

static const void *extension_data(const char *uri)
{
    static const LV2_State_Interface state = {save, restore};
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

EXPORT_PLUGIN("keeper", setup, NULL, extension_data)

/* A plugin that puts out a level and keeps it in a folder of its own. Its state names the folder and not the file. */
#include <lv2/state/state.h>
#include <stdio.h>
#include <sys/stat.h>

#include "plugin.h"

enum { PATH_BYTES = 4096 };

typedef struct {
    float *out, *keep;
    LV2_URID key, path_type;
    _Atomic float level;
    char folder[PATH_BYTES];
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    const LV2_State_Make_Path *make = lv2_features_data(features, LV2_STATE__makePath);
    self->key = urid_of(features, TEST_URI "folder");
    self->path_type = urid_of(features, LV2_ATOM__Path);
    char *folder = make->path(make->handle, "takes");
    const bool fits = snprintf(self->folder, sizeof self->folder, "%s", folder) < PATH_BYTES;
    free(folder);
    return fits;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    if (*self->keep != 0)
        self->level = *self->keep;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->level;
}

static FILE *open_take(const char *folder, const char *mode)
{
    char path[PATH_BYTES];
    return snprintf(path, sizeof path, "%s/level.bin", folder) < PATH_BYTES ? fopen(path, mode) : NULL;
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features)
{
    Plugin *self = handle;
    const LV2_State_Map_Path *map = lv2_features_data(features, LV2_STATE__mapPath);
    mkdir(self->folder, S_IRWXU);
    FILE *file = open_take(self->folder, "wb");
    const float level = self->level;
    const bool written = file && fwrite(&level, sizeof level, 1, file) == 1;
    const bool closed = file && fclose(file) == 0;
    char *name = map->abstract_path(map->handle, self->folder);
    store(state, self->key, name, strlen(name) + 1, self->path_type, flags);
    free(name);
    return written && closed ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                                uint32_t flags, const LV2_Feature *const *features)
{
    Plugin *self = handle;
    const LV2_State_Map_Path *map = lv2_features_data(features, LV2_STATE__mapPath);
    const char *name = retrieve(state, self->key, NULL, NULL, &flags);
    if (!name)
        return LV2_STATE_ERR_NO_PROPERTY;
    char *folder = map->absolute_path(map->handle, name);
    FILE *file = open_take(folder, "rb");
    free(folder);
    float level = 0;
    const bool read = file && fread(&level, sizeof level, 1, file) == 1;
    if (file && fclose(file) == 0 && read)
        self->level = level;
    return read ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

static const void *extension_data(const char *uri)
{
    static const LV2_State_Interface state = {save, restore};
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

EXPORT_PLUGIN("archive", setup, NULL, extension_data)

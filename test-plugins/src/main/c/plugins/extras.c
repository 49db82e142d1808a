/* A plugin that uses the log and the extensions of MOD, KXStudio and Darkglass. It reports back each property that
 * it is sent. */
#include <lv2/log/log.h>
#include <lv2/patch/patch.h>

#include "plugin.h"

#define LICENSE "http://moddevices.com/ns/ext/license#"

enum { FOLLOWER_PORT = 3 };

typedef struct {
    void *handle;
    int (*request)(void *handle, uint32_t port, float value);
} ChangeRequest;

typedef struct {
    void *handle;
    int (*update)(void *handle, uint32_t port, int state);
} PortState;

typedef struct {
    void *handle;
    char *(*read)(void *handle, const char *uri);
    void (*release)(void *handle, char *text);
} Licences;

typedef struct {
    const LV2_Atom_Sequence *in;
    LV2_Atom_Sequence *out;
    float *leader, *follower, *reset, *resets, *capacity;
    const ChangeRequest *change;
    const PortState *port_state;
    const Licences *licences;
    const LV2_Log_Log *log;
    LV2_URID warning, sequence_number;
    float led, reset_count;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->change = lv2_features_data(features, "http://kx.studio/ns/lv2ext/control-input-port-change-request");
    self->port_state = lv2_features_data(features, "http://www.darkglass.com/lv2/ns/lv2ext/control-port-state-update");
    self->licences = lv2_features_data(features, LICENSE "feature");
    self->log = lv2_features_data(features, LV2_LOG__log);
    self->warning = urid_of(features, LV2_LOG__Warning);
    self->sequence_number = urid_of(features, LV2_PATCH__sequenceNumber);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    (void)frames;
    Plugin *self = handle;
    if (*self->leader != self->led) {
        self->led = *self->leader;
        self->change->request(self->change->handle, FOLLOWER_PORT, 10 * self->led);
        self->port_state->update(self->port_state->handle, FOLLOWER_PORT, self->led > 0.5F ? 2 : 0);
        self->log->printf(self->log->handle, self->warning, "%s %d %d %d %d %.2f\n", "led", 1, 2, 3, 4, self->led);
    }
    self->reset_count += *self->reset;
    *self->resets = self->reset_count;
    const uint32_t capacity = self->out->atom.size;
    *self->capacity = (float)capacity;
    self->out->atom.type = self->in->atom.type;
    lv2_atom_sequence_clear(self->out);
    LV2_ATOM_SEQUENCE_FOREACH(self->in, event)
    {
        /* The host must ignore this unchanged echo of its own message. */
        lv2_atom_sequence_append_event(self->out, capacity, event);
        LV2_Atom_Event *copy = lv2_atom_sequence_append_event(self->out, capacity, event);
        LV2_Atom_Int *number = NULL;
        if (copy && copy->body.size > sizeof(LV2_Atom_Object_Body))
            lv2_atom_object_get((const LV2_Atom_Object *)&copy->body, self->sequence_number, &number, 0);
        if (number)
            number->body = 1;
    }
}

static int licence_status(LV2_Handle handle)
{
    (void)handle;
    return 0;
}

static char *licensee(LV2_Handle handle)
{
    const Licences *licences = ((Plugin *)handle)->licences;
    char *key = licences->read(licences->handle, TEST_URI "extras");
    char *name = key ? strdup(key) : NULL;
    licences->release(licences->handle, key);
    return name;
}

static const void *extension_data(const char *uri)
{
    static const struct {
        int (*status)(LV2_Handle);
        char *(*licensee)(LV2_Handle);
    } licence = {licence_status, licensee};
    return strcmp(uri, LICENSE "interface") == 0 ? &licence : NULL;
}

EXPORT_PLUGIN("extras", setup, NULL, extension_data)

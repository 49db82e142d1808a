/* A plugin that loads a mono WAV file in its worker, and plays it on any note. The kit brings it along, because the
 * sampler of lv2-examples is not in every distribution. */
#include <lv2/atom/forge.h>
#include <lv2/atom/util.h>
#include <lv2/core/lv2_util.h>
#include <lv2/log/logger.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>
#include <stdatomic.h>
#include <stdlib.h>

#define URI "urn:pedalhost:test:sampler"

enum { MAX_PATH = 4096, MAX_FRAMES = 1 << 18, WAV_FLOAT = 3 };

typedef struct Sample {
    struct Sample *older;
    char path[MAX_PATH];
    uint32_t frames;
    float data[MAX_FRAMES];
} Sample;

typedef struct {
    const LV2_Atom_Sequence *control;
    LV2_Atom_Sequence *notify;
    float *out;
    const LV2_Worker_Schedule *schedule;
    LV2_Log_Logger logger;
    LV2_Atom_Forge forge;
    LV2_URID key, midi, get, set, property, value;
    Sample *_Atomic loaded; /* Lists every sample. They are freed with the plugin, so any thread may read them. */
    Sample *_Atomic current;
    atomic_bool report_due;
    uint32_t position;
} Sampler;

/* Reads 16-bit or float samples, and returns whether there were any. */
static bool read_wav(FILE *file, Sample *sample)
{
    char riff[12];
    if (fread(riff, sizeof riff, 1, file) != 1 || memcmp(riff + 8, "WAVE", 4) != 0)
        return false;
    struct {
        char name[4];
        uint32_t size;
    } chunk;
    uint16_t format = 0;
    while (fread(&chunk, sizeof chunk, 1, file) == 1 && memcmp(chunk.name, "data", 4) != 0) {
        const long next = ftell(file) + chunk.size + chunk.size % 2;
        if (memcmp(chunk.name, "fmt ", 4) == 0 && fread(&format, sizeof format, 1, file) != 1)
            return false;
        if (fseek(file, next, SEEK_SET) != 0)
            return false;
    }
    if (format == WAV_FLOAT)
        sample->frames = (uint32_t)fread(sample->data, sizeof(float), MAX_FRAMES, file);
    for (int16_t word; format != WAV_FLOAT && sample->frames < MAX_FRAMES && fread(&word, sizeof word, 1, file) == 1;)
        sample->data[sample->frames++] = (float)word / 32768;
    return sample->frames > 0;
}

static Sample *load(Sampler *self, const char *path)
{
    lv2_log_trace(&self->logger, "Loading %s\n", path);
    FILE *file = fopen(path, "rb");
    Sample *sample = calloc(1, sizeof *sample);
    const bool good = file && sample && read_wav(file, sample);
    if (file)
        (void)fclose(file);
    if (!good) {
        lv2_log_error(&self->logger, "Failed to open %s\n", path);
        free(sample);
        return NULL;
    }
    (void)snprintf(sample->path, sizeof sample->path, "%s", path);
    sample->older = atomic_exchange(&self->loaded, sample);
    return sample;
}

static void adopt(Sampler *self, Sample *sample)
{
    if (sample) {
        self->current = sample;
        self->report_due = true;
    }
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle to,
                              uint32_t size, const void *path)
{
    (void)size;
    const void *sample = load(handle, path);
    return sample ? respond(to, sizeof sample, (const void *)&sample) : LV2_WORKER_ERR_UNKNOWN;
}

static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t size, const void *body)
{
    Sample *sample;
    memcpy((void *)&sample, body, size);
    adopt(handle, sample);
    return LV2_WORKER_SUCCESS;
}

static void handle_patch(Sampler *self, const LV2_Atom_Object *message)
{
    const LV2_Atom_URID *property = NULL;
    const LV2_Atom *value = NULL;
    lv2_atom_object_get(message, self->property, &property, self->value, &value, 0);
    if (message->body.otype == self->get)
        self->report_due = true;
    if (message->body.otype == self->set && property && property->body == self->key && value &&
        value->type == self->forge.Path)
        self->schedule->schedule_work(self->schedule->handle, value->size, value + 1);
}

static void report(Sampler *self, const Sample *sample)
{
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_frame_time(&self->forge, 0);
    lv2_atom_forge_object(&self->forge, &object, 0, self->set);
    lv2_atom_forge_key(&self->forge, self->property);
    lv2_atom_forge_urid(&self->forge, self->key);
    lv2_atom_forge_key(&self->forge, self->value);
    lv2_atom_forge_path(&self->forge, sample->path, (uint32_t)strlen(sample->path));
    lv2_atom_forge_pop(&self->forge, &object);
}

static void play(Sampler *self, uint32_t from, uint32_t to)
{
    const Sample *sample = self->current;
    for (uint32_t i = from; i < to; i++) {
        if (!sample || self->position >= sample->frames)
            self->position = MAX_FRAMES;
        self->out[i] = sample && self->position < MAX_FRAMES ? sample->data[self->position++] : 0;
    }
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Sampler *self = handle;
    uint32_t played = 0;
    LV2_ATOM_SEQUENCE_FOREACH(self->control, event)
    {
        play(self, played, (uint32_t)event->time.frames);
        played = (uint32_t)event->time.frames;
        if (event->body.type == self->midi &&
            lv2_midi_message_type((const uint8_t *)(event + 1)) == LV2_MIDI_MSG_NOTE_ON)
            self->position = 0;
        else if (lv2_atom_forge_is_object_type(&self->forge, event->body.type))
            handle_patch(self, (const LV2_Atom_Object *)&event->body);
    }
    play(self, played, frames);

    LV2_Atom_Forge_Frame sequence;
    lv2_atom_forge_set_buffer(&self->forge, (uint8_t *)self->notify, self->notify->atom.size);
    lv2_atom_forge_sequence_head(&self->forge, &sequence, 0);
    if (atomic_exchange(&self->report_due, false) && self->current)
        report(self, self->current);
    lv2_atom_forge_pop(&self->forge, &sequence);
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features)
{
    (void)flags;
    const Sampler *self = handle;
    const Sample *sample = self->current;
    const LV2_State_Map_Path *paths = lv2_features_data(features, LV2_STATE__mapPath);
    if (!paths || !sample)
        return paths ? LV2_STATE_SUCCESS : LV2_STATE_ERR_NO_FEATURE;
    char *path = paths->abstract_path(paths->handle, sample->path);
    const LV2_State_Status status =
        store(state, self->key, path, strlen(path) + 1, self->forge.Path, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
    free(path);
    return status;
}

/* Loads the sample in the worker if the host offers one for restoring, and at once otherwise. */
static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                                uint32_t flags, const LV2_Feature *const *features)
{
    Sampler *self = handle;
    const LV2_State_Map_Path *paths = lv2_features_data(features, LV2_STATE__mapPath);
    const LV2_Worker_Schedule *schedule = lv2_features_data(features, LV2_WORKER__schedule);
    size_t size;
    uint32_t type;
    const char *saved = retrieve(state, self->key, &size, &type, &flags);
    if (!paths || !saved)
        return paths ? LV2_STATE_ERR_NO_PROPERTY : LV2_STATE_ERR_NO_FEATURE;
    char *path = paths->absolute_path(paths->handle, saved);
    if (schedule && self->current)
        schedule->schedule_work(schedule->handle, (uint32_t)strlen(path) + 1, path);
    else
        adopt(self, load(self, path));
    free(path);
    return LV2_STATE_SUCCESS;
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate, const char *bundle,
                              const LV2_Feature *const *features)
{
    (void)descriptor, (void)rate, (void)bundle;
    Sampler *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    self->schedule = lv2_features_data(features, LV2_WORKER__schedule);
    lv2_log_logger_init(&self->logger, map, lv2_features_data(features, LV2_LOG__log));
    lv2_atom_forge_init(&self->forge, map);
    self->key = map->map(map->handle, URI "#sample");
    self->midi = map->map(map->handle, LV2_MIDI__MidiEvent);
    self->get = map->map(map->handle, LV2_PATCH__Get);
    self->set = map->map(map->handle, LV2_PATCH__Set);
    self->property = map->map(map->handle, LV2_PATCH__property);
    self->value = map->map(map->handle, LV2_PATCH__value);
    self->position = MAX_FRAMES;
    return self;
}

static void connect_port(LV2_Handle handle, uint32_t port, void *buffer)
{
    Sampler *self = handle;
    if (port == 0)
        self->control = buffer;
    else if (port == 1)
        self->notify = buffer;
    else
        self->out = buffer;
}

static void cleanup(LV2_Handle handle)
{
    Sampler *self = handle;
    for (Sample *sample = self->loaded, *older; sample; sample = older) {
        older = sample->older;
        free(sample);
    }
    free(self);
}

static const void *extension_data(const char *uri)
{
    static const LV2_Worker_Interface worker = {work, work_response, NULL};
    static const LV2_State_Interface state = {save, restore};
    if (strcmp(uri, LV2_WORKER__interface) == 0)
        return &worker;
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index)
{
    static const LV2_Descriptor descriptor = {URI, instantiate, connect_port, NULL, run, NULL, cleanup, extension_data};
    return index == 0 ? &descriptor : NULL;
}

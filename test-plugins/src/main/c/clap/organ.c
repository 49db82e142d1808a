/* A CLAP synth that uses what Debian's CLAP plugins do not. It puts out its volume times the velocity of a held note,
 * takes only CLAP's own note events, and repeats them an octave up. Its read-only parameters tell what the host has
 * done. ORGAN_UPDATED in the environment renames its volume, and ORGAN_CRASHES makes it crash when it is created. */
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../../../../host-core/src/main/c/clap/clap_abi.h"

typedef void (*Function)(void);

enum { VOLUME, DELAY, ACTION, TICKS, CALLBACKS, WRONG_THREADS, TEMPO, BEAT, NOTES, PARAMETERS };
enum { FIRST_ID = 1000, STEPPED = 1, READ_ONLY = 8 };

/* What the parameter ACTION can ask for. */
enum { REST, CHANGE_BY_EVENT, CHANGE_BY_RESCAN, LOG, CRASH };

typedef struct {
    ClapPlugin plugin;
    const ClapHost *host;
    _Atomic double values[PARAMETERS];
    double velocity;
    uint32_t latency, timer;
    bool processing;
} Organ;

static const struct {
    ClapVersion version;
    const char *id, *name, *texts[6];
    const char *const *features;
} DESCRIPTOR = {
    {1, 2, 0}, "dev.pedalhost.organ", "Organ <CLAP>", {"pedalhost"}, (const char *const[]){"instrument", NULL}};

static const Function *host_extension(const Organ *self, const char *id)
{
    return self->host->get_extension(self->host, id);
}

/* Returns the organ, after counting a call on the wrong thread. */
static Organ *on_thread(const ClapPlugin *plugin, bool audio)
{
    Organ *self = plugin->data;
    const Function *check = host_extension(self, "clap.thread-check");
    if (!((bool (*)(const ClapHost *))check[audio])(self->host) ||
        ((bool (*)(const ClapHost *))check[!audio])(self->host))
        self->values[WRONG_THREADS] = self->values[WRONG_THREADS] + 1;
    return self;
}

static bool init(const ClapPlugin *plugin)
{
    Organ *self = on_thread(plugin, false);
    self->values[VOLUME] = 0.5;
    return ((bool (*)(const ClapHost *, uint32_t, uint32_t *))host_extension(self, "clap.timer-support")[0])(
        self->host, 20, &self->timer);
}

static void destroy(const ClapPlugin *plugin)
{
    free(plugin->data);
}

static bool activate(const ClapPlugin *plugin, double rate, uint32_t min_frames, uint32_t max_frames)
{
    Organ *self = on_thread(plugin, false);
    self->latency = (uint32_t)self->values[DELAY];
    return rate > 0 && min_frames <= max_frames;
}

static void deactivate(const ClapPlugin *plugin)
{
    if (on_thread(plugin, false)->processing)
        abort();
}

static bool start(const ClapPlugin *plugin)
{
    return on_thread(plugin, true)->processing = true;
}

static void stop(const ClapPlugin *plugin)
{
    on_thread(plugin, true)->processing = false;
}

static void report(Organ *self, const ClapOutputEvents *out, uint32_t index)
{
    const ClapParamValue event = {
        {sizeof event, 0, 0, CLAP_PARAM_VALUE, 0}, FIRST_ID + index, NULL, -1, -1, -1, -1, self->values[index]};
    out->try_push(out, &event.header);
}

static void act(Organ *self, const ClapOutputEvents *out, int action)
{
    if (action == CHANGE_BY_EVENT) {
        self->values[VOLUME] = 0.25;
        report(self, out, VOLUME);
    } else if (action == CHANGE_BY_RESCAN) {
        self->host->request_callback(self->host);
    } else if (action == LOG) {
        ((void (*)(const ClapHost *, int32_t, const char *))host_extension(self, "clap.log")[0])(self->host, 2,
                                                                                                 "the organ warns");
    } else if (action == CRASH) {
        (void)raise(SIGSEGV);
    }
}

static void flush(const ClapPlugin *plugin, const ClapInputEvents *in, const ClapOutputEvents *out)
{
    Organ *self = on_thread(plugin, true);
    for (uint32_t i = 0; i < in->size(in); i++) {
        const ClapParamValue *event = (const void *)in->get(in, i);
        if (event->header.type != CLAP_PARAM_VALUE)
            continue;
        self->values[event->id - FIRST_ID] = event->value;
        if (event->id == FIRST_ID + DELAY)
            self->host->request_restart(self->host);
        if (event->id == FIRST_ID + ACTION)
            act(self, out, (int)event->value);
    }
}

static void play(Organ *self, const ClapNote *note, const ClapOutputEvents *out)
{
    self->velocity = note->header.type == CLAP_NOTE_ON ? note->velocity : 0;
    self->values[NOTES] = self->values[NOTES] + (note->header.type == CLAP_NOTE_ON);
    ClapNote higher = *note;
    higher.key = (int16_t)(note->key < 0 ? -1 : note->key + 12);
    out->try_push(out, &higher.header);
}

static int32_t process(const ClapPlugin *plugin, const ClapProcess *block)
{
    Organ *self = plugin->data;
    const ClapInputEvents *in = block->in_events;
    flush(plugin, in, block->out_events);
    for (uint32_t frame = 0, next = 0; frame < block->frames; frame++) {
        for (; next < in->size(in) && in->get(in, next)->time <= frame; next++)
            if (in->get(in, next)->type <= CLAP_NOTE_CHOKE)
                play(self, (const void *)in->get(in, next), block->out_events);
        block->outputs[0].channels[0][frame] = (float)(self->velocity * self->values[VOLUME]);
    }
    self->values[TEMPO] = block->transport->tempo;
    self->values[BEAT] =
        block->transport->flags & CLAP_IS_PLAYING ? (double)block->transport->beats / CLAP_TIME_UNIT : -1;
    for (uint32_t index = TICKS; index < PARAMETERS; index++)
        report(self, block->out_events, index);
    return self->processing;
}

static void on_main_thread(const ClapPlugin *plugin)
{
    Organ *self = on_thread(plugin, false);
    self->values[CALLBACKS] = self->values[CALLBACKS] + 1;
    self->values[VOLUME] = 0.75;
    ((void (*)(const ClapHost *, uint32_t))host_extension(self, "clap.params")[0])(self->host, 1);
}

static void on_timer(const ClapPlugin *plugin, uint32_t id)
{
    Organ *self = on_thread(plugin, false);
    self->values[TICKS] = self->values[TICKS] + (id == self->timer);
}

static uint32_t count_parameters(const ClapPlugin *plugin)
{
    on_thread(plugin, false);
    return PARAMETERS;
}

typedef struct {
    uint32_t id, flags;
    void *cookie;
    char name[256], module[1024];
    double minimum, maximum, initial;
} ParameterInfo;

static bool describe_parameter(const ClapPlugin *plugin, uint32_t index, ParameterInfo *info)
{
    static const char *const NAMES[] = {"Volume",        "Delay", "Action", "Ticks", "Callbacks",
                                        "Wrong threads", "Tempo", "Beat",   "Notes"};
    on_thread(plugin, false);
    *info = (ParameterInfo){.id = FIRST_ID + index,
                            .flags = index >= TICKS    ? READ_ONLY
                                     : index == ACTION ? STEPPED
                                                       : 0,
                            .maximum = index == VOLUME   ? 1
                                       : index == ACTION ? CRASH
                                                         : 1000,
                            .initial = index == VOLUME ? 0.5 : 0};
    (void)snprintf(info->name, sizeof info->name, "%s",
                   index == VOLUME && getenv("ORGAN_UPDATED") ? "Loudness" : NAMES[index]);
    return true;
}

static bool get_value(const ClapPlugin *plugin, uint32_t id, double *value)
{
    *value = on_thread(plugin, false)->values[id - FIRST_ID];
    return true;
}

static bool value_to_text(const ClapPlugin *plugin, uint32_t id, double value, char *text, uint32_t size)
{
    on_thread(plugin, false);
    if (id == FIRST_ID + ACTION)
        return snprintf(text, size, "%s", (const char *[]){"Rest", "Event", "Rescan", "Log", "Crash"}[(int)value]) > 0;
    return id == FIRST_ID + VOLUME ? snprintf(text, size, "%.0f of 100", value * 100) > 0
                                   : snprintf(text, size, "%g frames", value) > 0;
}

/* Its state is its volume, and the number of notes that it has played. */
static bool save(const ClapPlugin *plugin, const ClapStream *stream)
{
    const Organ *self = on_thread(plugin, false);
    double state[] = {self->values[VOLUME], self->values[NOTES]};
    return stream->transfer(stream, state, sizeof state) == sizeof state;
}

static bool load(const ClapPlugin *plugin, const ClapStream *stream)
{
    Organ *self = on_thread(plugin, false);
    double state[2];
    if (stream->transfer(stream, state, sizeof state) != sizeof state)
        return false;
    self->values[VOLUME] = state[0];
    self->values[NOTES] = state[1];
    return true;
}

static uint32_t get_latency(const ClapPlugin *plugin)
{
    return on_thread(plugin, false)->latency;
}

static uint32_t count_buses(const ClapPlugin *plugin, bool input)
{
    on_thread(plugin, false);
    return !input;
}

/* The flags and the channels follow a bus's id and its name of 256 bytes. */
static bool describe_bus(const ClapPlugin *plugin, uint32_t index, bool input, uint32_t *info)
{
    info[65] = info[66] = 1;
    return index < count_buses(plugin, input);
}

static uint32_t count_note_ports(const ClapPlugin *plugin, bool input)
{
    (void)plugin, (void)input;
    return 1;
}

static bool describe_note_port(const ClapPlugin *plugin, uint32_t index, bool input, uint32_t *info)
{
    info[1] = info[2] = CLAP_DIALECT_NOTES;
    return index < count_note_ports(plugin, input);
}

static const void *get_extension(const ClapPlugin *plugin, const char *id)
{
    static const struct {
        const char *id;
        Function functions[6];
    } EXTENSIONS[] = {
        {"clap.params",
         {(Function)count_parameters, (Function)describe_parameter, (Function)get_value, (Function)value_to_text, NULL,
          (Function)flush}},
        {"clap.state", {(Function)save, (Function)load}},
        {"clap.latency", {(Function)get_latency}},
        {"clap.timer-support", {(Function)on_timer}},
        {"clap.audio-ports", {(Function)count_buses, (Function)describe_bus}},
        {"clap.note-ports", {(Function)count_note_ports, (Function)describe_note_port}},
    };
    (void)plugin;
    for (size_t i = 0; i < sizeof EXTENSIONS / sizeof *EXTENSIONS; i++)
        if (strcmp(EXTENSIONS[i].id, id) == 0)
            return EXTENSIONS[i].functions;
    return NULL;
}

static const ClapPlugin *create(const void *factory, const ClapHost *host, const char *id)
{
    if (getenv("ORGAN_CRASHES"))
        abort();
    Organ *self = factory && strcmp(id, DESCRIPTOR.id) == 0 ? calloc(1, sizeof(Organ)) : NULL;
    if (!self)
        return NULL;
    self->plugin = (ClapPlugin){&DESCRIPTOR, self, init, destroy, activate,      deactivate,
                                start,       stop, stop, process, get_extension, on_main_thread};
    self->host = host;
    return &self->plugin;
}

static uint32_t count_plugins(const void *factory)
{
    return factory != NULL;
}

static const void *describe_plugin(const void *factory, uint32_t index)
{
    return index < count_plugins(factory) ? &DESCRIPTOR : NULL;
}

static bool open_library(const char *path)
{
    return path != NULL;
}

static void close_library(void)
{
}

static const void *get_factory(const char *id)
{
    static const Function FACTORY[] = {(Function)count_plugins, (Function)describe_plugin, (Function)create};
    return strcmp(id, "clap.plugin-factory") == 0 ? FACTORY : NULL;
}

__attribute__((visibility("default"))) const struct {
    ClapVersion version;
    bool (*open)(const char *path);
    void (*close)(void);
    const void *(*get_factory)(const char *id);
} clap_entry = {{1, 2, 0}, open_library, close_library, get_factory};

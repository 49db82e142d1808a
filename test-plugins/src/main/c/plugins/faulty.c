/* A gain plugin with an offset in its state. It misbehaves on request, either once or in every run. */
#include <lv2/log/log.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>
#include <math.h>
#include <signal.h>

#include "plugin.h"

/* The values of the controls `once` and `always`. FaultTest.java uses the same numbers. */
enum { NONE, BAD_POINTER, ABORT, TRAP, OVERFLOW, SPIN, IN_WORKER, NOT_A_NUMBER, INFINITE, BAD_ATOMS, LOG_FLOOD };

typedef struct {
    float *in, *out, *gain, *once, *always, *keep;
    LV2_Atom_Sequence *events;
    const LV2_Worker_Schedule *schedule;
    const LV2_Log_Log *log;
    LV2_URID key, float_type, sequence_type, note;
    _Atomic float offset;
    atomic_int crashed; /* Holds the way in which it has crashed, or NONE. */
} Plugin;

static volatile int zero;
static int *volatile nowhere;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->schedule = lv2_features_data(features, LV2_WORKER__schedule);
    self->log = lv2_features_data(features, LV2_LOG__log);
    self->key = urid_of(features, TEST_URI "offset");
    self->float_type = urid_of(features, LV2_ATOM__Float);
    self->sequence_type = urid_of(features, LV2_ATOM__Sequence);
    self->note = urid_of(features, LV2_LOG__Note);
    return true;
}

static int descend(int depth) /* NOLINT(misc-no-recursion) */
{
    volatile char frame[512] = {(char)depth};
    return zero ? 0 : descend(depth + 1) + frame[zero];
}

static void crash(Plugin *self, int how)
{
    self->crashed = how;
    if (how == ABORT)
        abort();
    if (how == TRAP) { /* Not every processor traps this division, so the signal is raised too. */
        zero = (zero + 7) / zero;
        (void)raise(SIGFPE);
    }
    if (how == OVERFLOW)
        zero = descend(0);
    while (how == SPIN && !zero) {
    }
    *nowhere = 1;
}

/* Kills the process if the host calls an instance that has crashed, so that no test can overlook that. */
static void kill_if_crashed(const Plugin *self)
{
    if (self->crashed)
        (void)raise(SIGKILL);
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    kill_if_crashed(self);
    const int fault = (int)(*self->once + *self->always);
    if (*self->keep != 0)
        self->offset = *self->keep;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->in[i] * *self->gain + self->offset;
    self->events->atom = (LV2_Atom){sizeof(LV2_Atom_Sequence_Body), self->sequence_type};
    if (fault >= BAD_POINTER && fault <= SPIN)
        crash(self, fault);
    if (fault == IN_WORKER)
        self->schedule->schedule_work(self->schedule->handle, sizeof fault, &fault);
    if ((fault == NOT_A_NUMBER || fault == INFINITE) && frames > 0)
        self->out[frames / 2] = fault == INFINITE ? INFINITY : NAN;
    if (fault == BAD_ATOMS) {
        self->events->atom.size = UINT32_MAX;
        *(LV2_Atom_Event *)(void *)(self->events + 1) = (LV2_Atom_Event){.body = {UINT32_MAX - 7, self->key}};
    }
    for (int line = 0; fault == LOG_FLOOD && line < 1000; line++)
        self->log->printf(self->log->handle, self->note, "line %d\n", line);
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle to,
                              uint32_t size, const void *data)
{
    (void)handle, (void)respond, (void)to, (void)size, (void)data;
    *nowhere = 1;
    return LV2_WORKER_SUCCESS;
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features)
{
    (void)flags, (void)features;
    Plugin *self = handle;
    if (self->crashed != SPIN) /* A save may overlap a run, and until the watchdog acts a hang is only a long run. */
        kill_if_crashed(self);
    const float offset = self->offset;
    return store(state, self->key, &offset, sizeof offset, self->float_type, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                                uint32_t flags, const LV2_Feature *const *features)
{
    (void)features;
    Plugin *self = handle;
    kill_if_crashed(self);
    size_t size;
    uint32_t type;
    const float *offset = retrieve(state, self->key, &size, &type, &flags);
    self->offset = offset ? *offset : 0;
    return LV2_STATE_SUCCESS;
}

static const void *extension_data(const char *uri)
{
    static const LV2_Worker_Interface worker = {work, NULL, NULL};
    static const LV2_State_Interface state = {save, restore};
    if (strcmp(uri, LV2_WORKER__interface) == 0)
        return &worker;
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

EXPORT_PLUGIN("faulty", setup, NULL, extension_data)

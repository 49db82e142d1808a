/* A plugin whose worker doubles each new request. It puts out the result, and counts the host's violations of the
 * worker extension's rules. */
#include <lv2/worker/worker.h>
#include <pthread.h>
#include <unistd.h>

#include "plugin.h"

typedef struct {
    float *out, *request, *breaches, *worked_elsewhere;
    const LV2_Worker_Schedule *schedule;
    _Atomic pthread_t audio_thread;
    atomic_bool elsewhere;
    float asked, answer, violation_count;
    bool in_run;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->schedule = lv2_features_data(features, LV2_WORKER__schedule);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    self->violation_count += self->in_run ? 1 : 0; /* The host did not call end_run. */
    self->in_run = true;
    self->audio_thread = pthread_self();
    if (*self->request != self->asked) {
        float message = self->asked = *self->request;
        self->schedule->schedule_work(self->schedule->handle, sizeof message, &message);
        *(volatile float *)&message = -1; /* The host must have made a copy. */
    }
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->answer;
    *self->breaches = self->violation_count;
    *self->worked_elsewhere = self->elsewhere ? 1 : 0;
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle to,
                              uint32_t size, const void *data)
{
    Plugin *self = handle;
    self->elsewhere = !pthread_equal(pthread_self(), self->audio_thread);
    usleep(20000);
    const float answer = 2 * *(const float *)data;
    return respond(to, size, &answer);
}

static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t size, const void *data)
{
    Plugin *self = handle;
    self->violation_count += self->in_run && pthread_equal(pthread_self(), self->audio_thread) ? 0 : 1;
    memcpy(&self->answer, data, size);
    return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status end_run(LV2_Handle handle)
{
    ((Plugin *)handle)->in_run = false;
    return LV2_WORKER_SUCCESS;
}

static const void *extension_data(const char *uri)
{
    static const LV2_Worker_Interface worker = {work, work_response, end_run};
    return strcmp(uri, LV2_WORKER__interface) == 0 ? &worker : NULL;
}

EXPORT_PLUGIN("worker", setup, NULL, extension_data)

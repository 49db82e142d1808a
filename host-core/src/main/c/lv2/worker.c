#include "lv2/worker.h"

#include <stdlib.h>

#include "dsp.h"

/* This limit keeps a run finite, because the worker can respond as fast as the cycle reads. */
enum { MAX_RESPONSES_PER_RUN = 256 };

static LV2_Worker_Status respond(LV2_Worker_Respond_Handle handle, uint32_t size, const void *data)
{
    Worker *worker = handle;
    return queue_push(worker->responses, data, size) ? LV2_WORKER_SUCCESS : LV2_WORKER_ERR_NO_SPACE;
}

/* Implements schedule_work. The plugin calls it during a run or while it restores its state. */
PH_API LV2_Worker_Status ph_worker_schedule(LV2_Worker_Schedule_Handle handle, uint32_t size, const void *data)
{
    Worker *worker = handle;
    if (!queue_push(worker->requests, data, size))
        return LV2_WORKER_ERR_NO_SPACE;
    if (!worker->synchronous)
        sem_post(&worker->wake);
    return LV2_WORKER_SUCCESS;
}

static void call_work(void *argument)
{
    Worker *worker = argument;
    uint32_t size;
    const void *request = queue_peek(worker->requests, &size);
    worker->interface->work(worker->plugin, respond, worker, size, request);
}

static bool work_once(Worker *worker)
{
    uint32_t size;
    if (!queue_peek(worker->requests, &size))
        return false;
    if (worker->interface && worker->interface->work && !worker->abandoned && !worker->node->fault) {
        const int fault = guard_call(call_work, worker, worker->node->suspect.uri);
        if (fault && !atomic_exchange(&worker->abandoned, true))
            node_fault(worker->node, fault);
    }
    queue_release(worker->requests);
    return true;
}

/* Handles one request, and returns whether there was one. Only one Java thread at a time may call it. The watchdog
 * does not watch it, because work may be slow. */
PH_API int ph_worker_work(Worker *worker)
{
    const uint64_t mode = dsp_flush_denormals();
    guard_attach(&worker->guard);
    const bool worked = work_once(worker);
    guard_detach();
    dsp_restore_mode(mode);
    return worked;
}

/* Stops the worker from ever calling its plugin again. */
PH_API void ph_worker_abandon(Worker *worker)
{
    worker->abandoned = true;
}

void worker_finish_run(Worker *worker)
{
    while (worker->synchronous && work_once(worker)) {
    }
    if (!worker->interface || worker->abandoned)
        return;
    uint32_t size;
    const void *response;
    for (int n = 0; n < MAX_RESPONSES_PER_RUN && (response = queue_peek(worker->responses, &size)); n++) {
        if (worker->interface->work_response)
            worker->interface->work_response(worker->plugin, size, response);
        queue_release(worker->responses);
    }
    if (worker->interface->end_run)
        worker->interface->end_run(worker->plugin);
}

PH_API void ph_worker_free(Worker *worker)
{
    sem_destroy(&worker->wake);
    free(worker->requests);
    free(worker->responses);
    free(worker);
}

PH_API Worker *ph_worker_new(Node *node, uint32_t queue_bytes, int synchronous)
{
    Worker *worker = resident_alloc(sizeof(Worker));
    if (!worker)
        return NULL;
    sem_init(&worker->wake, 0, 0);
    worker->node = node;
    worker->synchronous = synchronous != 0;
    worker->requests = queue_new(queue_bytes);
    worker->responses = queue_new(queue_bytes);
    if (!worker->requests || !worker->responses) {
        ph_worker_free(worker);
        return NULL;
    }
    return worker;
}

/* Gives the worker its plugin. Java must call it before the first run and the first work. */
PH_API void ph_worker_attach(Worker *worker, const LV2_Worker_Interface *interface, LV2_Handle plugin)
{
    worker->interface = interface;
    worker->plugin = plugin;
}

PH_API void ph_worker_wait(Worker *worker)
{
    while (sem_wait(&worker->wake) != 0) {
    }
}

PH_API void ph_worker_wake(Worker *worker)
{
    sem_post(&worker->wake);
}

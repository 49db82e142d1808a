/* The request and response queues of LV2's worker extension. A Java thread does the work. */
#pragma once

#include <lv2/worker/worker.h>
#include <semaphore.h>

#include "guard.h"
#include "node/node.h"

typedef struct {
    const LV2_Worker_Interface *interface;
    LV2_Handle plugin;
    Queue *requests;
    Queue *responses;
    sem_t wake;
    Node *node;
    atomic_bool abandoned; /* This is set when the plugin has faulted. The node may have a new instance by then. */
    Guard guard;
    /* If set, work is done right after the run that asked for it, so that offline renders are repeatable. */
    bool synchronous;
} Worker;

/* Gives the waiting responses to the plugin and calls its end_run. The processor calls it after each run. */
void worker_finish_run(Worker *worker);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Worker *ph_worker_new(Node *node, uint32_t queue_bytes, int synchronous);
PH_API void ph_worker_free(Worker *worker);
PH_API void ph_worker_attach(Worker *worker, const LV2_Worker_Interface *interface, LV2_Handle plugin);
PH_API LV2_Worker_Status ph_worker_schedule(LV2_Worker_Schedule_Handle handle, uint32_t size, const void *data);
PH_API int ph_worker_work(Worker *worker);
PH_API void ph_worker_wait(Worker *worker);
PH_API void ph_worker_wake(Worker *worker);

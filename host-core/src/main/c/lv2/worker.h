/* The queues of LV2's worker extension. The thread that does the work is Java's. */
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
    atomic_bool abandoned; /* its plugin has faulted, and the node may have another by now */
    Guard guard;
    bool synchronous; /* work is done right after the run that asked for it, so that offline results repeat */
} Worker;

/* Delivers the responses and ends the run. */
void worker_finish_run(Worker *worker);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API Worker *ph_worker_new(Node *node, uint32_t queue_bytes, int synchronous);
PH_API void ph_worker_free(Worker *worker);
PH_API void ph_worker_attach(Worker *worker, const LV2_Worker_Interface *interface, LV2_Handle plugin);
PH_API LV2_Worker_Status ph_worker_schedule(LV2_Worker_Schedule_Handle handle, uint32_t size, const void *data);
PH_API int ph_worker_work(Worker *worker);
PH_API void ph_worker_wait(Worker *worker);
PH_API void ph_worker_wake(Worker *worker);

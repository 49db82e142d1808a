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

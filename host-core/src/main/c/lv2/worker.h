/* The queues of LV2's worker extension. The thread that does the work is Java's. */
#pragma once

#include <lv2/worker/worker.h>
#include <semaphore.h>

#include "queue.h"

typedef struct {
    const LV2_Worker_Interface *interface;
    LV2_Handle plugin;
    Queue *requests;
    Queue *responses;
    sem_t wake;
    bool in_step; /* work is done right after the run that asked for it, so that offline results repeat */
} Worker;

/* Delivers the responses and ends the run. */
void worker_finish_run(Worker *worker);

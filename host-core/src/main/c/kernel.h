/* What all nodes and drivers of one host share: switches set by Java, and the way back to Java. */
#pragma once

#include <semaphore.h>

#include "messages.h"
#include "queue.h"

/* One queue each, so that a chatty plugin cannot crowd out a footswitch. Java empties them in this order. */
typedef enum { QUEUE_MIDI, QUEUE_DRIVER, QUEUE_PLUGINS, QUEUE_LOG, QUEUE_COUNT } QueueId;

typedef struct {
    atomic_bool processing;
    atomic_bool freewheeling;
    atomic_uint batch; /* odd while Java writes values that must arrive together */
    _Atomic float beats_per_bar;
    _Atomic float beats_per_minute;

    Queue *queues[QUEUE_COUNT];
    atomic_bool wake_pending;
    sem_t wake;
} Kernel;

/* Any thread. False if the lane is full, which is counted. */
bool kernel_post(Kernel *kernel, QueueId queue, Message message, const void *payload, uint32_t size);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API Kernel *ph_kernel_new(void);
PH_API void ph_kernel_free(Kernel *kernel);
PH_API void ph_kernel_wake(Kernel *kernel);
PH_API void ph_kernel_wait(Kernel *kernel);
PH_API uint32_t ph_kernel_take(Kernel *kernel, void *into);
PH_API void ph_kernel_set_tempo(Kernel *kernel, float beats_per_bar, float beats_per_minute);
PH_API void ph_kernel_toggle_batch(Kernel *kernel);

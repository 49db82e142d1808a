/* The state that all nodes and drivers of one host share: settings from Java, and the message queues to Java. */
#pragma once

#include <semaphore.h>

#include "messages.h"
#include "queue.h"

/* The message queues, in the order in which Java empties them. They are separate so that a plugin's flood of
 * messages cannot displace a footswitch's MIDI. */
typedef enum { QUEUE_MIDI, QUEUE_DRIVER, QUEUE_PLUGINS, QUEUE_LOG, QUEUE_COUNT } QueueId;

typedef struct {
    atomic_bool processing;
    atomic_bool freewheeling;
    atomic_uint batch;      /* This counter is odd while Java writes values that must arrive together. */
    atomic_uint midi_batch; /* This one is odd while the direct mappings of a message do so. */
    _Atomic float beats_per_bar;
    _Atomic float beats_per_minute;
    const struct NodeMemory *rig; /* Holds the rig's own controls, in the order of RigSlot. It may be NULL. */

    Queue *queues[QUEUE_COUNT];
    atomic_bool wake_pending;
    sem_t wake;
} Kernel;

/* Sends a message to Java. Returns false, and counts a drop, if the queue is full. Any thread may call it. */
bool kernel_post(Kernel *kernel, QueueId queue, Message message, const void *payload, uint32_t size);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Kernel *ph_kernel_new(void);
PH_API void ph_kernel_free(Kernel *kernel);
PH_API void ph_kernel_set_rig(Kernel *kernel, const struct NodeMemory *rig);
PH_API void ph_kernel_wake(Kernel *kernel);
PH_API void ph_kernel_wait(Kernel *kernel);
PH_API uint32_t ph_kernel_take(Kernel *kernel, void *into);
PH_API void ph_kernel_set_tempo(Kernel *kernel, float beats_per_bar, float beats_per_minute);
PH_API void ph_kernel_toggle_batch(Kernel *kernel);

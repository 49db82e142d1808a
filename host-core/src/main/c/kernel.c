#include "kernel.h"

#include <stdlib.h>

#include "guard.h"

static const uint32_t QUEUE_CAPACITIES[QUEUE_COUNT] = {[QUEUE_MIDI] = 64 << 10,
                                                       [QUEUE_DRIVER] = 128 << 10,
                                                       [QUEUE_PLUGINS] = 2 * MAX_MESSAGE_BYTES,
                                                       [QUEUE_LOG] = 64 << 10};

PH_API void ph_kernel_wake(Kernel *kernel)
{
    if (!atomic_exchange(&kernel->wake_pending, true))
        sem_post(&kernel->wake);
}

bool kernel_post(Kernel *kernel, QueueId queue, Message message, const void *payload, uint32_t size)
{
    guard_block_interrupt(); /* A record that is reserved but never committed would block the queue. */
    uint8_t *record = queue_reserve(kernel->queues[queue], sizeof message + size);
    if (record) {
        memcpy(record, &message, sizeof message);
        if (size > 0)
            memcpy(record + sizeof message, payload, size);
        queue_commit(record, sizeof message + size);
    }
    ph_kernel_wake(kernel); /* Java is woken after a drop too, so that it reports the drop. */
    guard_unblock_interrupt();
    return record != NULL;
}

PH_API void ph_kernel_free(Kernel *kernel)
{
    for (int queue = 0; queue < QUEUE_COUNT; queue++)
        free(kernel->queues[queue]);
    sem_destroy(&kernel->wake);
    free(kernel);
}

PH_API Kernel *ph_kernel_new(void)
{
    Kernel *kernel = resident_alloc(sizeof(Kernel));
    if (!kernel)
        return NULL;
    kernel->processing = true;
    kernel->beats_per_bar = 4; /* JACK may ask for a position before Java has set the tempo. */
    kernel->beats_per_minute = 120;
    sem_init(&kernel->wake, 0, 0);
    for (int queue = 0; queue < QUEUE_COUNT; queue++) {
        kernel->queues[queue] = queue_new(QUEUE_CAPACITIES[queue]);
        if (!kernel->queues[queue]) {
            ph_kernel_free(kernel);
            return NULL;
        }
    }
    return kernel;
}

/* Blocks until a message is posted or ph_kernel_wake is called. Thread: Java's message reader. */
PH_API void ph_kernel_wait(Kernel *kernel)
{
    while (sem_wait(&kernel->wake) != 0) {
    }
    /* An exchange also reads the flag, and so acquires the messages of producers that found it set and did not post
     * the semaphore. */
    atomic_exchange(&kernel->wake_pending, false);
}

/* Moves the most urgent message into `into`, which must hold MAX_MESSAGE_BYTES. Returns its size, or 0 if there is
 * none. */
PH_API uint32_t ph_kernel_take(Kernel *kernel, void *into)
{
    for (int queue = 0; queue < QUEUE_COUNT; queue++) {
        uint32_t size;
        const void *record = queue_peek(kernel->queues[queue], &size);
        if (record) {
            memcpy(into, record, size);
            queue_release(kernel->queues[queue]);
            return size;
        }
    }
    return 0;
}

PH_API uint32_t ph_kernel_drops(Kernel *kernel)
{
    uint32_t drops = 0;
    for (int queue = 0; queue < QUEUE_COUNT; queue++)
        drops += queue_drops(kernel->queues[queue]);
    return drops;
}

PH_API uint32_t ph_kernel_driver_drops(Kernel *kernel)
{
    return queue_drops(kernel->queues[QUEUE_DRIVER]);
}

PH_API void ph_kernel_set_processing(Kernel *kernel, int on)
{
    kernel->processing = on != 0;
}

PH_API void ph_kernel_set_tempo(Kernel *kernel, float beats_per_bar, float beats_per_minute)
{
    kernel->beats_per_bar = beats_per_bar;
    kernel->beats_per_minute = beats_per_minute;
}

/* Begins a batch of control changes that must reach the plugins in the same cycle, or ends the current batch. */
PH_API void ph_kernel_toggle_batch(Kernel *kernel)
{
    atomic_fetch_add(&kernel->batch, 1);
}

/* Sets where the rig's controls are. Call it before any cycle. */
PH_API void ph_kernel_set_rig(Kernel *kernel, const struct NodeMemory *rig)
{
    kernel->rig = rig;
}

#include "lv2/window_queues.h"

#include <stdlib.h>

#include "guard.h"

void window_queues_free(WindowQueues *queues)
{
    if (queues) {
        free(queues->to_plugin);
        free(queues->to_window);
    }
    free(queues);
}

WindowQueues *window_queues_new(uint32_t streams, uint32_t queue_bytes)
{
    WindowQueues *queues = resident_alloc(sizeof(WindowQueues) + streams * sizeof *queues->peaks);
    if (!queues)
        return NULL;
    queues->to_plugin = queue_new(queue_bytes);
    queues->to_window = queue_new(queue_bytes);
    if (queues->to_plugin && queues->to_window)
        return queues;
    window_queues_free(queues);
    return NULL;
}

void window_queues_post(WindowQueues *queues, uint32_t port, const LV2_Atom *atom)
{
    const uint32_t size = sizeof(WindowEvent) + atom->size;
    guard_block_interrupt(); /* A record that is reserved but never committed would block the queue. */
    WindowEvent *event = queue_reserve(queues->to_window, size);
    if (event) {
        *event = (WindowEvent){port, 0, *atom};
        memcpy(event + 1, atom + 1, atom->size);
        queue_commit(event, size);
    }
    guard_unblock_interrupt();
}

/* Only the one Java thread that serves the window may call the functions below. */

PH_API void ph_window_queues_set_open(WindowQueues *queues, int open)
{
    for (uint32_t size; queue_peek(queues->to_window, &size);)
        queue_release(queues->to_window);
    queues->open = open != 0;
}

PH_API int ph_window_queues_send(WindowQueues *queues, const WindowEvent *event, uint32_t size)
{
    return queue_push(queues->to_plugin, event, size);
}

/* Returns the oldest event for the window, or NULL. It stays valid until ph_window_queues_release. */
PH_API const WindowEvent *ph_window_queues_peek(WindowQueues *queues)
{
    uint32_t size;
    return queue_peek(queues->to_window, &size);
}

PH_API void ph_window_queues_release(WindowQueues *queues)
{
    queue_release(queues->to_window);
}

PH_API float ph_window_queues_take_peak(WindowQueues *queues, uint32_t stream)
{
    return atomic_exchange(&queues->peaks[stream], 0.0F);
}
